import { expect, test } from "vitest";
import { counted } from "../../../verify/testing/counting.js";

function program(shown) {
  return `
    fun bump a _ = array_set a [0] (a.[0] + 1)
    fun show a = a.[0]
    fun even a = show a % 2 == 0
    fun boxed s = [head s] :: (boxed |> tail s)
    fun pairs (a :: xs) (b :: ys) = (a, b) :: ((fun changed ->
      match changed with
      | Left(x) -> pairs x (b :: ys)
      | Right(y) -> pairs (a :: xs) y
      | Both(x, y) -> pairs x y) |> sync xs ys)
    fun first xs = match xs with | [] -> 0 | a :: _ -> show a
    fun entry _ =
      let lines = "" :: mk_sig (wait console) in
      let state = scan bump (array_make [4] 0) lines in
      let none = array_make [1] 0 in
      let go = filter (eq "go") lines in
      let _ = console_out_signal (${shown}) in
      start_event_loop ()`;
}

const LINES = ["", "go", "", "", "go", "", "", ""];

async function withAndWithout(shown, optimisation = "drop-heads") {
  const on = await counted(program(shown), LINES);
  const off = await counted(program(shown), LINES, { disabled: [optimisation] });
  expect(on.output).toBe(off.output);
  return [on.arrayCopies, off.arrayCopies];
}

test.each([
  "map show (map fst (zip state lines))",
  "map show (switch (stop (fun a -> show a > 99) state) never)",
  "map first (boxed state)",
  "map show (none :: filter even (none :: filter even state))",
  "map show (switch (none :: filter even state) never)",
  'map (fun (_, a) -> show a) (sample ("" :: go) state)',
  'map show (map fst (zip (scan bump none ("" :: go)) lines))',
])("%s makes no copy", async (shown) => {
  const [on, off] = await withAndWithout(shown);
  expect(on).toBe(0);
  expect(off).toBeGreaterThan(0);
});

test("a head that a later step reads is kept", async () => {
  const [on] = await withAndWithout(
    "trigger (fun _ a -> show a) lines (none :: filter even state)",
  );
  expect(on).toBe(4);
});

test.each([
  ["map show (switch_s state ((fun _ a -> const a) |> wait keyboard))", 0],
  ["map show (map fst (pairs state lines))", 0],
  ["map show (scan (fun _ a -> a) none state)", 0],
  // The step of each switch needs the array as it was, beside the new one.
  ["map show (switch_r state (map_l (fun _ a -> scan bump a lines) go))", 2],
])("%s keeps its capture only for a step that reads it", async (shown, copies) => {
  const [on, off] = await withAndWithout(shown, "drop-captures");
  expect(on).toBe(copies);
  expect(off).toBeGreaterThanOrEqual(LINES.length);
});
