/** What constant-time mode guarantees, by the counters of runs on which both back ends agree. */
import { describe, expect, test } from "vitest";
import { scriptOfInput } from "../../src/events/script.js";
import { cellBytesOf } from "../../src/ir/memory.js";
import { compileProgram, type CompileOptions } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { PRELUDE } from "../../verify/testing/counting.js";
import { LEVELS, simulate, traceOf } from "../../verify/testing/runs.js";
import { agreedRun } from "./testing.js";

const MOST_RELEASED = 32;

/** Each line replaces the state by `make n`, where `n` is the number on the line. */
function replacing(make: string, definitions = ""): string {
  return `${definitions}
fun make n = ${make}
fun number line = match parse_int line with | Some(n) -> n | None -> 0
fun entry _ =
  let state = map (fun line -> make (number line)) ("0" :: mk_sig (wait console)) in
  let _ = console_out_signal (map (fun _ -> "made") state) in
  start_event_loop ()`;
}

function compile(source: string, options: Partial<CompileOptions> = {}) {
  const typed = typedProgram(source + PRELUDE);
  return compileProgram(typed, { level: 2, memory: "constant-time", check: true, ...options });
}

function linesOf(...numbers: number[]) {
  return scriptOfInput(numbers.map((number) => `${number}\n`).join(""));
}

const PLAIN_DATA = {
  numbers: "upto n",
  strings: "list_map (fun i -> string_of_int (100 + i)) (upto n)",
  arrays: "list_map (fun i -> array_make [3] i) (upto n)",
  "array shapes": "list_map (fun i -> shape (array_make (upto (i % 3)) 0)) (upto n)",
  closures: "list_map (fun i -> fun x -> x + i) (upto n)",
  "closures over lists": "list_map (fun i -> let xs = [i, n] in fun x -> x :: xs) (upto n)",
  "numbers beside a signal": "(const n, upto n)",
  "closures after one that holds a signal":
    "let s = const n in list_map (fun i -> if i == 1 then (fun x -> head s) else (fun x -> i)) (upto n)",
};

describe.each(LEVELS)("at -O%i", (level) => {
  test.each(Object.entries(PLAIN_DATA))("a list of %s drops in bounded work", async (_, make) => {
    const script = linesOf(1000, 0, 1000, 500, 1000);
    const eager = await simulate(compile(replacing(make), { level, memory: "eager" }), script);
    const run = level === 2 ? agreedRun : simulate;
    const { output, counters } = await run(compile(replacing(make), { level }), script);
    expect(output).toBe(eager.output);
    expect(eager.counters.maxRelease).toBeGreaterThanOrEqual(1000);
    expect(counters.maxRelease).toBeLessThanOrEqual(MOST_RELEASED);
    expect(counters.peakLive).toBeLessThanOrEqual(1.1 * eager.counters.peakLive);
    expect(counters.liveAtExit).toBe(0);
  });
});

const ARRAYS = {
  strings: "array_of_list (list_map (fun i -> string_of_int (100 + i)) (upto n))",
  lists: "array_of_list (list_map (fun i -> [i, n]) (upto n))",
  "arrays of strings": "array_of_list (list_map (fun i -> array_make [i % 4] (show i)) (upto n))",
  "one shared list": "array_make [n] [n]",
};

test.each(Object.entries(ARRAYS))("an array of %s drops in bounded work", async (_, make) => {
  const script = linesOf(300, 0, 300, 150, 300, 300, 300, 300);
  const eager = await simulate(compile(replacing(make), { memory: "eager" }), script);
  const { output, counters } = await agreedRun(compile(replacing(make)), script);
  expect(output).toBe(eager.output);
  expect(counters.maxRelease).toBeLessThanOrEqual(MOST_RELEASED);
  expect(counters.peakLive).toBeLessThanOrEqual(1.5 * eager.counters.peakLive);
  expect(counters.liveAtExit).toBe(0);
});

test("the work of a drop does not grow with the list", async () => {
  const program = compile(replacing("upto n"));
  const released = async (length: number) =>
    (await simulate(program, linesOf(length, 0, length))).counters.maxRelease;
  expect(await released(100_000)).toBe(await released(10));
});

test("a program that goes on to allocate only strings still empties the free list", async () => {
  const program = compile(replacing(PLAIN_DATA.strings));
  const records = await traceOf(program, linesOf(50, ...new Array<number>(50).fill(0)));
  const sizes = records.flatMap((record) => (record.at === "step" ? [record.cells.length] : []));
  expect(sizes[1]).toBeGreaterThan(80);
  expect(sizes.at(-1)).toBeLessThan(10);
});

const HOLDERS = {
  "a list": "list_map (fun i -> (i, timer i)) (upto n)",
  "the last closure of a list":
    "list_map (fun i -> if i == n then (let s = timer i in fun x -> head s) else (fun x -> i)) (upto n)",
  "a late segment": "Wide(n, n, n, n, n, n, n, if n == 0 then None else Some(timer n))",
  "an array": "Some(array_of_list (list_map timer (upto n)))",
  "a partial application":
    "list_map (fun f -> f 0) (list_map (fun f -> f (timer n)) (list_map (fun _ -> third) (upto n)))",
  "a delayed value": "list_map (fun i -> let s = timer i in delay (head s)) (upto n)",
};

const HOLDER_DEFINITIONS = `
type Wide = Wide(Int, Int, Int, Int, Int, Int, Int, Option (Signal Int))
fun timer n = clock (1000 + n)
fun third s a b = head s + a + b`;

describe.each(LEVELS)("at -O%i", (level) => {
  test.each(Object.entries(HOLDERS))("a signal and its timer die with %s", async (_, make) => {
    const program = compile(replacing(make, HOLDER_DEFINITIONS), { level });
    const script = linesOf(20, 0);
    const timers = (await traceOf(program, script)).flatMap((record) =>
      record.at === "step" ? [record.cells.filter(({ name }) => name === "timer").length] : [],
    );
    expect(timers[0]).toBeGreaterThan(0);
    expect(timers[1]).toBe(0);
    if (level === 2) expect((await agreedRun(program, script)).counters.liveAtExit).toBe(0);
  });
});

describe("an array that only a dead cell shares", () => {
  // The cell that holds the array is the last of `n + 1` in a list that has just died.
  const source = replacing(
    "let a = array_make [4] n in let at = [0] in array_set a at (length_of (padded n [Some(a)]))",
    `fun padded n xs = if n == 0 then xs else padded (n - 1) (None :: xs)
     fun length_of xs = match xs with | [] -> 0 | _ :: rest -> 1 + length_of rest`,
  );
  const copiesAfter = async (padding: number) => {
    const { counters } = await agreedRun(compile(source, { level: 0 }), linesOf(padding));
    expect(counters.liveAtExit).toBe(0);
    return counters.arrayCopies;
  };

  test("is changed in place if that cell is near the top of the free list", async () => {
    expect(await copiesAfter(3)).toBe(0);
  });

  test("is otherwise copied, and freed even if the copy's allocation reclaims that cell", async () => {
    for (const padding of [7, 8, 20]) expect(await copiesAfter(padding)).toBe(1);
  });
});

describe("a heap limit", () => {
  const source = replacing("upto n");
  const heapLimit = 1100 * cellBytesOf(compile(source).pool!);
  const program = compile(source, { heapLimit });

  test("is not reached while there is garbage to reclaim", async () => {
    const { error, counters } = await agreedRun(program, linesOf(1000, 1000, 0, 1000, 1000));
    expect(error).toBeUndefined();
    expect(counters.allocs).toBeGreaterThan(4000);
  });

  test("stops both back ends at the allocation that live cells leave no room for", async () => {
    const { error, status, output, counters } = await agreedRun(program, linesOf(1000, 1200));
    expect(error?.message).toBe(
      `out of memory: live cells fill the heap limit of ${heapLimit} bytes`,
    );
    expect({ status, output }).toEqual({ status: 1, output: "made\nmade\n" });
    expect(counters.liveAtExit).toBeGreaterThanOrEqual(1050);
  });

  test.each([
    ["a string", "pad n (show n)", 20_000],
    ["an array of numbers", "array_make [n] 0", 2500],
    ["an array of references", "array_make [n] [n]", 2500],
    ["signals", "list_map const (upto n)", 80],
  ])("covers %s, and gets it back", async (_, make, fitting) => {
    const pad = 'fun pad n text = if n == 0 then text else pad (n - 1) (text + "x")';
    const limited = compile(replacing(make, pad), { heapLimit: 25_000 });
    const script = linesOf(fitting, 0, fitting, 0, fitting, 0, 1.5 * fitting);
    const { error, output } = await agreedRun(limited, script);
    expect(output).toBe("made\n".repeat(7));
    expect(error?.message).toContain("fill the heap limit of 25000 bytes");
  });
});
