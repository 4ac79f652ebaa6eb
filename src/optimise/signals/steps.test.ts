import { describe, expect, test } from "vitest";
import { counted, growth } from "../../../verify/testing/counting.js";

function program(definitions, shown) {
  return `${definitions}
    fun entry _ =
      let lines = "" :: mk_sig (wait console) in
      let count = scan (fun n _ -> n + 1) 0 lines in
      let _ = console_out_signal (${shown}) in
      start_event_loop ()`;
}

/** Empty lines, which are immortal, so that the events themselves allocate nothing. */
function perStep(source, options = {}) {
  return growth((steps) => counted(source, Array(steps).fill(""), options));
}

describe("a steady step allocates nothing", () => {
  test.each([
    ["map", "", "map (add 1) (map (fun x -> x * 2) count)"],
    ["scan", "", "scan add 0 count"],
    ["map2", "", "map2 add count (map (mul 2) count)"],
    ["trigger, stop and jump", "", "jump (fun _ -> None) (stop (gt 0) (trigger add count count))"],
    ["switch, while it waits", "", `switch count (map_l (fun _ -> 0) (filter (eq "go") lines))`],
    ["interleave", "", "interleave add count (map (add 1) count)"],
    [
      "scan with a tuple for its state",
      "",
      "map fst (scan (fun (a, b) x -> (b, a + x)) (head count, 1) count)",
    ],
    [
      "map with a function that is not known",
      "",
      "map (list_head (list_reverse [add 1, add (head count)])) count",
    ],
    [
      "a user's combinator with state",
      "fun changes last (x :: xs) = (x - last) :: (changes x |> xs)",
      "changes 0 (changes 0 count)",
    ],
    [
      "a user's combinator on a sync",
      `fun latest (a :: more_a) (b :: more_b) xs ys = max a b :: (resume xs ys |> sync more_a more_b)
       fun resume xs ys side = match side with
         | Left(l) -> latest l ys l ys
         | Right(r) -> latest xs r xs r
         | Both(l, r) -> latest l r l r`,
      "let other = map (sub 50) count in latest count other count other",
    ],
    [
      "a user's pair of combinators that take turns",
      `fun up s = head s :: (down |> tail s)
       fun down s = (0 - head s) :: (up |> tail s)`,
      "up count",
    ],
    [
      "a user's combinator written with laterapp and delay",
      "fun twice s = (2 * head s) :: laterapp (delay (fun t -> twice t)) (tail s)",
      "twice count",
    ],
    [
      "a user's combinator written with ostar",
      "fun each f s = f (head s) :: laterapp (ostar (delay each) (delay f)) (tail s)",
      "each (add 1) count",
    ],
    [
      "a user's combinator built from helpers",
      `fun after f s = f |> tail s
       fun bump s = (head s + 1) :: after bump s`,
      "bump count",
    ],
    [
      "a user's combinator that sometimes calls itself at once",
      "fun cycle k s = if k > 3 then cycle 0 s else (head s + k) :: (cycle (k + 1) |> tail s)",
      "cycle 0 count",
    ],
  ])("through %s", async (_, definitions, shown) => {
    const { allocs, signalsCreated } = await perStep(program(definitions, shown));
    expect({ allocs, signalsCreated }).toEqual({ allocs: 0, signalsCreated: 0 });
  });

  test("but makes a signal for each update without update-in-place", async () => {
    const rates = await perStep(program("", "map (add 1) count"), {
      disabled: ["update-in-place", "merge-signals"],
    });
    expect(rates.signalsCreated).toBe(3);
  });
});

test("idle signals are not visited", async () => {
  const sleepers = "fun sleepers n s = if n == 0 then s else sleepers (n - 1) (map (add 1) s)";
  const visits = async (idle) => {
    const shown = `trigger add count (sleepers ${idle} (0 :: filter_map parse_int lines))`;
    return (await perStep(program(sleepers, shown))).signalsVisited;
  };
  expect(await visits(100_000)).toBe(await visits(100));
});

test("a shared Later value makes one signal, and has its effect once", async () => {
  const source = `fun entry _ =
    let lines = (fun line -> let _ = say "advanced" in line :: mk_sig (wait console)) |> wait console in
    let _ = console_out_signal ("" :: filter_l (eq "a") lines) in
    let _ = console_out_signal ("" :: filter_l (eq "b") lines) in
    start_event_loop ()`;
  expect((await counted(source, ["a", "b"])).output).toBe("\n\nadvanced\na\nb\n");
  expect((await counted(source, ["a", "b"], { level: 0 })).output).toBe(
    "\n\nadvanced\nadvanced\na\nb\n",
  );
});

test("two filters on one Later value make one console signal, not two", async () => {
  const source = `fun entry _ =
    let lines = mk_sig_of_channel console in
    let _ = console_out_signal ("" :: filter_l (eq "a") lines) in
    let _ = console_out_signal (0 :: filter_map_l parse_int lines) in
    start_event_loop ()`;
  // Besides the console's, there are the two watched signals and the two outputs.
  expect((await perStep(source, { level: 0 })).signalsVisited).toBe(6);
  expect((await perStep(source, { disabled: ["reach-only"] })).signalsVisited).toBe(5);
});

test("after a switch to a shared signal, one signal does the work", async () => {
  const source = `let typed = "" :: mk_sig (wait console)
    fun entry _ =
      let _ = console_out_signal (switch (const "waiting") (tail typed)) in
      start_event_loop ()`;
  expect((await perStep(source)).signalsVisited).toBe(1);
  expect((await perStep(source, { level: 0 })).signalsVisited).toBe(2);
});

test("a switch makes no signal to copy from", async () => {
  const again = "fun again s = switch s (again |> tail s)";
  const source = program(again, "again count");
  expect((await perStep(source)).signalsCreated).toBe(0);
  const without = await perStep(source, { disabled: ["update-in-place"] });
  expect(without.signalsCreated).toBeGreaterThan(0);
});

describe("switching runs in flat memory", () => {
  test.each([
    [
      "to a new signal",
      "",
      "switch_r count (tail (map (fun n -> fun _ -> map (add n) count) count))",
    ],
    [
      "to a signal that is shared, and that switches in its turn",
      `fun hop s =
         let later = hop |> tail s in
         head s :: ((fun both -> match both with | Both(t, _) -> t | _ -> s) |> sync later later)`,
      "hop count",
    ],
  ])("%s", async (_, definitions, shown) => {
    expect((await perStep(program(definitions, shown))).peakLive).toBe(0);
  });
});
