import { describe, expect, test } from "vitest";
import { counted } from "../../verify/testing/counting.js";
import { surveyOf } from "../ir/analysis/call-graph.js";
import { compileProgram } from "../pipeline.js";
import { typedProgram } from "../types/testing.js";

function repeat(count, write, separator = "\n") {
  return Array.from({ length: count }, (_, index) => write(index)).join(separator);
}

function compile(source, level = 0) {
  return compileProgram(typedProgram(source), { level, check: true });
}

function sizeOf(source, level) {
  return compile(source, level).functions.reduce((size, fn) => size + surveyOf(fn).size, 0);
}

describe.each([0, 2])("at -O%i", (level) => {
  const outputOf = async (source, lines = []) => (await counted(source, lines, { level })).output;

  test.each([
    [
      "successive match-and-rebuilds",
      (
        n,
      ) => `fun f p = ${repeat(n, () => "let p = match p with | Some((a, b)) -> if a < b then Some((b, a)) else None | None -> Some((1, 2)) in")} p
        fun entry _ = console_out_signal (const (f (Some((random_int 2, 1)))))`,
    ],
    [
      "arms that each test a different pair of flags",
      (n) => `type Flags = Flags(${repeat(2 * n, () => "Bool", ", ")})
        fun f flags = match flags with
        ${repeat(n, (arm) => `| Flags(${repeat(2 * n, (at) => (at % n === arm ? "true" : "_"), ", ")}) -> ${arm}`)}
        | _ -> 0
        fun entry _ = list_length (list_map f [])`,
    ],
    [
      "arms that no order of tests tells apart",
      (n) => `type Flags = Flags(${repeat(24, () => "Bool", ", ")})
        fun f flags = match flags with
        ${repeat(n, (arm) => `| Flags(${repeat(24, (at) => ((at * 7 + arm * 5) % 11 < 2 ? String((at + arm) % 3 === 0) : "_"), ", ")}) -> ${arm}`)}
        | _ -> 0
        fun entry _ = list_length (list_map f [])`,
    ],
  ])("the code for %s grows no faster than the source", (_, source) => {
    const ratio = source(20).length / source(10).length;
    expect(sizeOf(source(20), level)).toBeLessThan(2 * ratio * sizeOf(source(10), level));
  });

  test("arms are tried from the top, when strings are both compared and split", async () => {
    const source = `fun f s : String -> String = match s with
        | "ab" -> "whole" | "a" :: rest -> "a+" + rest | "b" -> "b" | _ :: "z" -> "?z" | "" -> "empty" | _ -> "other"
      fun entry _ = say (list_map f ["ab", "az", "b", "bz", "", "é", "a"])`;
    expect(await outputOf(source)).toBe(`["whole", "a+z", "b", "?z", "empty", "other", "a+"]\n`);
  });

  test("a closure may capture more than a cell has fields", async () => {
    const source = `fun entry _ = ${repeat(450, (index) => `let v${index} = ${index} + random_int 1 in`)}
      let fun total n = if n == 0 then ${repeat(450, (index) => `v${index}`, " + ")} else total (n - 1) in
      say (list_map total [2])`;
    expect(await outputOf(source)).toBe(`[${(449 * 450) / 2}]\n`);
  });

  test("a local function is copied for each type it is used at", async () => {
    const source = `fun entry _ =
      let fun twice x = x + x in
      let both = fun a b -> (twice a, twice b) in
      say (both 1 "a", both 1.5 2)`;
    expect(await outputOf(source)).toBe(`((2, "aa"), 3.0, 4)\n`);
  });

  test("a signal lives through the event loop exactly if the code after it could use it", async () => {
    const source = (after) => `fun entry _ =
      let pair = (map_l say (mk_sig (wait console)), 1) in
      let held = (() :: fst pair, 2) in
      let _ = start_event_loop () in ${after}`;
    expect(await outputOf(source("snd held"), ["a"])).toBe("a\n");
    expect(await outputOf(source("0"), ["a"])).toBe("");
  });

  test("a head that was read before the event loop outlives its signal's updates", async () => {
    const source = `let lines = ("first" + string_of_int (random_int 1)) :: mk_sig (wait console)
      fun entry _ = let before = head lines in let _ = start_event_loop () in say (before, head lines)`;
    expect(await outputOf(source, ["a", "b"])).toBe(`("first0", "b")\n`);
  });
});

test("a built-in's error names the line that used it, even through a closure", () => {
  const program = compile("fun entry _ =\n  list_length (list_map\n    list_head [[1]])");
  const failing = program.functions.filter((fn) => surveyOf(fn).forms.has("fail"));
  expect(failing.map(({ place }) => [place.file, place.line, place.column])).toEqual([
    ["test.rizz", 3, 5],
  ]);
});
