import { describe, expect, it } from "vitest";
import { parseScript } from "../../../src/events/script.js";
import { compileProgram } from "../../../src/pipeline.js";
import { typedProgram } from "../../../src/types/testing.js";
import { profileRun } from "./profile.js";

function profile(text: string, level: 0 | 2, events = "") {
  const program = compileProgram(typedProgram(text, "a.rizz"), { level, disabled: ["fuse-lists"] });
  return profileRun(program, {
    script: parseScript({ path: "", text: events }),
    userFiles: new Set(["a.rizz"]),
  });
}

const SHARED = `fun upto n = if n == 0 then [] else n :: upto (n - 1)
fun entry _ =
  let xs = upto (10 + random_int 1) in
  let ys = list_map (fun x -> x + 1) xs in
  list_length ys + list_length xs
`;

describe.each([0, 2] as const)("profileRun at -O%i", (level) => {
  it("charges a miss in the library to the caller's line, and names the other holder", () => {
    const [miss, ...others] = profile(SHARED, level).missedReuses;
    expect(others).toEqual([]);
    expect(miss).toMatchObject({
      count: 10,
      place: { line: 4 },
      inside: { file: expect.stringContaining("list") },
    });
    expect([...miss.sharers][0]).toMatch(/^`xs` in entry, kept across the call at a\.rizz:4/);
  });

  it("finds no miss when the list is given up", () => {
    const { missedReuses, allocations } = profile(SHARED.replace(" + list_length xs", ""), level);
    expect(missedReuses).toEqual([]);
    expect(allocations).toMatchObject([{ count: 10, place: { line: 1 } }]);
  });

  it("does not charge the library's cells to a function that it was given", () => {
    const counting = `fun bump count _ = count + 1
fun entry _ =
  let _ = console_out_signal_l (scan_l bump 0 (mk_sig (wait console))) in
  start_event_loop ()`;
    const { allocations } = profile(counting, level, "console a\nconsole b\n");
    expect(allocations.filter(({ place }) => place?.file === "a.rizz" && place.line === 1)).toEqual(
      [],
    );
    const inLibrary = allocations.filter(({ inside }) => inside?.file.endsWith("signal.rizz"));
    expect(new Set(inLibrary.map(({ place }) => place?.line))).toEqual(new Set([3]));
  });

  it("accounts for every allocation of a run with events", () => {
    const echo = `fun entry _ =
  let _ = console_out_signal (map (fun line -> line + "!") ("" :: mk_sig (wait console))) in
  start_event_loop ()`;
    const { allocations, counters } = profile(echo, level, "console a\nconsole b\n");
    expect(counters.steps).toBe(2);
    expect(allocations.reduce((sum, row) => sum + row.count, 0)).toBe(counters.allocs);
    expect(allocations.find((row) => row.place === undefined)?.count).toBe(2);
    expect(
      allocations.filter((row) => row.place?.file === "a.rizz" && row.place.line === 3),
    ).toEqual([]);
  });
});
