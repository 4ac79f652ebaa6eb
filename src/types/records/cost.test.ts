import { describe, expect, test } from "vitest";
import { counted, growth } from "../../../verify/testing/counting.js";

const TYPES = `
type Point = { x : Int, y : Int }
type Level = { cells : Array Int, at : Point }
type Game = { board : Array Int, log : String, level : Level, score : Int, a : Int, b : Int, c : Int }
fun zeros n = with { [0] <= [i] < [n] -> 0 } genarray [n] 0
fun start n =
  { board = zeros n, log = string_of_int n, score = 0, a = 1, b = 2, c = 3,
    level = { cells = zeros n, at = { x = n, y = n } } }
fun bump g = { g with board = array_set g.board [0] g.score }
`;

const STEPS = {
  "a nested field": "{ g with level.at.x = i, score = g.score + 1, level.at.y = g.level.at.x }",
  "every field of a record": "{ g with level.at = { g.level.at with x = g.level.at.y, y = i } }",
  "an array": "{ g with board = array_set g.board [1] i, score = g.score + 1 }",
  "a nested array": "{ g with level.cells = array_set g.level.cells [1] g.level.at.x }",
  "an array before the update": "let board = array_set g.board [1] i in { g with board, a = g.b }",
  "with a read afterwards":
    "let h = { g with board = array_set g.board [1] i } in { h with a = g.b }",
  "in a call, with a read afterwards": "let h = bump g in { h with a = g.score }",
  "in one branch": "if g.score < 0 then g else { g with board = array_set g.board [1] i }",
  "after a pattern":
    "match g with { a = 0 } -> g | { b } -> { g with board = array_set g.board [b] i }",
};

const looping = (step: string, n: number) => `${TYPES}
fun step g i = ${step}
fun run g i = if i == 0 then g else run (step g i) (i - 1)
fun entry _ = say (run (start 4) ${n})`;

const scanning = (step: string) => `${TYPES}
fun step g line = let i = string_length line in ${step}
fun entry _ =
  console_out_signal (map (fun g -> g.score) (scan step (start 4) ("" :: mk_sig (wait console))));
  start_event_loop ()`;

describe.each(["eager", "constant-time"] as const)("in %s memory", (memory) => {
  test.each(Object.entries(STEPS))("updating %s allocates nothing", async (_, step) => {
    const rates = await growth((n) => counted(looping(step, n), [], { memory }), 10, 20);
    expect(rates).toMatchObject({ allocs: 0, arrayCopies: 0 });
  });

  test("a string in a field grows in place", async () => {
    const step = '{ g with log = g.log + "x", score = g.score + 1 }';
    const rates = await growth((n) => counted(looping(step, n), [], { memory }));
    expect(rates.allocs).toBeLessThan(0.1);
  });

  test("the state of a scan costs no more than a number", async () => {
    const perEvent = async (source: string) =>
      (await growth((n) => counted(source, Array(n).fill("ab"), { memory }), 10, 20)).allocs;
    const step = "{ g with board = array_set g.board [1] i, level.at.x = i, score = g.score + 1 }";
    const number = `fun entry _ =
      console_out_signal (scan (fun n line -> n + string_length line) 0 ("" :: mk_sig (wait console)));
      start_event_loop ()`;
    expect(await perEvent(scanning(step))).toBe(await perEvent(number));
  });
});
