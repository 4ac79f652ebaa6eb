import { expect, test } from "vitest";
import { counted, growth } from "../../../verify/testing/counting.js";

function program(shown) {
  return `fun entry _ =
    let lines = "" :: mk_sig (wait console) in
    let numbers = 0 :: filter_map parse_int lines in
    let count = scan (fun n _ -> n + 1) 0 lines in
    let _ = console_out_signal lines in
    let _ = console_out_signal (${shown}) in
    start_event_loop ()`;
}

const LINES = ["5", "a", "b", "7", "c"];

test.each([
  ["a chain", "map (add 1) (scan add 0 (map (mul 2) count))", 3],
  ["a diamond", "map2 add (map (mul 2) count) (scan add 0 count)", 3],
  ["signals on different clocks", "zip (scan add 0 (map (add 1) numbers)) count", 3],
  ["a signal that is asked whether it ticked", "interleave sub (map (add 1) numbers) count", 2],
  ["a channel's signal", 'map (eq "a") (init_signal console "")', 1],
  ["no signal that another reads", "trigger add numbers count", 0],
  ["no step that can fail", "map (add 1) (map (fun n -> 100 / n) count)", 0],
  ["no step that acts", "map (add 1) (map (fun n -> let _ = say n in n) count)", 0],
])("merges %s", async (_, shown, merged) => {
  const on = await counted(program(shown), LINES);
  const off = await counted(program(shown), LINES, { disabled: ["merge-signals"] });
  expect(on.output).toBe(off.output);
  expect(off.signalsCreated - on.signalsCreated).toBe(merged);
});

test("a merged signal's tuples take no cell", async () => {
  const source = program(
    "map snd (scan (fun (a, _) (n, m) -> (n + m, a)) (0, 0) (zip (map (mul 2) count) count))",
  );
  const rates = await growth((size) => counted(source, Array(size).fill("")), 2, 4);
  const plain = await growth((size) => counted(program("count"), Array(size).fill("")), 2, 4);
  expect(rates.allocs + rates.reuses).toBe(plain.allocs + plain.reuses);
});
