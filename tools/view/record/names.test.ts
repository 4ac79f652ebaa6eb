import { describe, expect, test } from "vitest";
import { profileRun } from "../../explain/profile/profile.js";
import { parseScript } from "../../../src/events/script.js";
import { compileProgram } from "../../../src/pipeline.js";
import { typedProgram } from "../../../src/types/testing.js";
import { signalRows } from "../changes.js";
import { signalGraph } from "../signal-graph.js";
import { plainWriter, scenesOf } from "../testing.js";
import { recordRun } from "./record.js";
import { SignalLabels } from "./signal-labels.js";

const text = `type Light = Red | Green
fun flip light _ = if light == Red then Green else Red
fun lights_of s = scan flip Green s
let typed = "" :: mk_sig (wait console)
fun entry _ =
  let light = lights_of typed in
  let lit = map (fun l -> (l, l == Red)) light in
  let grid = map (fun l -> array_set (array_make [2] Red) [1] l) light in
  let long = filter (fun s -> string_length s > 1) typed in
  let words = map_l (fun s -> string_split s " ") long in
  let steady = drop_repeats light in
  let first = head light in
  let _ = console_out_signal lit in
  let _ = console_out_signal grid in
  let _ = console_out_signal steady in
  let _ = console_out_signal_l (map_l list_reverse words) in
  start_event_loop ()`;
const script = parseScript({ path: "test.events", text: "console a b\nconsole c d e\n" });
const typed = typedProgram(text);

describe.each([0, 2] as const)("at -O%i", (level) => {
  const program = compileProgram(typed, { level });
  const userFiles = program.userFiles!;

  test("signals have the user's names, and their heads the names of constructors", async () => {
    const labels = new SignalLabels(
      typed,
      [...userFiles].map((path) => ({ path, text })),
    );
    const writer = plainWriter();
    recordRun({ program, script, labels, lineOfNode: new Map() }, writer);
    const scene = (await scenesOf(writer))[1];
    const { nodes } = signalGraph(scene, signalRows(scene.before, scene.frame), 0, Infinity);
    const signals = nodes.filter(({ role }) => role === "signal");
    expect(signals.map(({ maker, value }) => `${maker}: ${value}`)).toEqual([
      'typed: "a b"',
      "light: Green",
      "lit: Pair(Green, false)",
      "grid: [|Red, Green|]",
      'in long: Some("a b")',
      "in steady: Some(Green)",
      "steady: Green",
      "console_out_signal_l (map_l list_reverse words): ()",
      'long: "a b"',
      'words: Cons("a", Cons("b", Nil))',
      'map_l list_reverse words: Cons("b", Cons("a", Nil))',
    ]);
  });

  test("what the library allocates in a step is charged to the user's call", () => {
    const { allocations } = profileRun(program, { script, userFiles });
    const inLibrary = allocations.filter(({ place }) => place && !userFiles.has(place.file));
    expect(inLibrary).toEqual([]);
    const linesIn = (file: string) =>
      new Set(
        allocations
          .filter(({ inside }) => inside?.file.endsWith(file))
          .map(({ place }) => place?.line),
      );
    expect(linesIn("list.rizz")).toContain(16);
    expect(linesIn("time.rizz")).toEqual(new Set([11]));
  });
});
