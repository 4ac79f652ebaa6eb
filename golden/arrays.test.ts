/** What array programs allocate and copy, by the machine's counters. */
import { describe, expect, test } from "vitest";
import { runCounted } from "../cbackend/testing.js";
import { scriptOfInput } from "../src/events/script.js";
import { printProgram } from "../src/ir/print.js";
import { LEVELS, compileText, hasCompiler, simulate, type Level } from "../verify/testing/runs.js";

async function run(source: string, level: Level, input = "") {
  const outcome = await simulate(compileText(source, level), scriptOfInput(input));
  expect(outcome.error).toBeUndefined();
  expect(outcome.counters.liveAtExit).toBe(0);
  return { ...outcome.counters, status: outcome.status, output: outcome.output };
}

/** Runs `step` on a state `s` with `i` counting up, and ends with `result`. */
function repeating(rounds: number, { helpers = "", initial, step, result }: Updates): string {
  return `${helpers}
    fun entry _ = loop i = 0, s = ${initial} in if i == ${rounds} then break (${result}) else next (i + 1) (${step})`;
}

interface Updates {
  readonly helpers?: string;
  readonly initial: string;
  readonly step: string;
  readonly result: string;
}

const FLAT = "array_make [10] 0";
const GRID = "array_make [2, 5] 0";
const BUMP =
  "fun bump times a = if times == 0 then a else bump (times - 1) (array_set a [3] (a.[3] + 1))";
const ROWS = "with { [0] <= _ < [2] -> array_make [10] 0 } genarray [2] (array_make [0] 0)";

/** Each adds 1 to the element that `result` reads, in every round. */
const POINTWISE: Record<string, Updates> = {
  modarray: {
    initial: FLAT,
    step: "with { [0] <= [k] < shape s -> s.[k] + 1 } modarray s",
    result: "s.[3]",
  },
  "modarray of a part, in a function": {
    helpers: "fun bump a = with { [1, 1] <= iv < shape a -> array_get a iv + 1 } modarray a",
    initial: GRID,
    step: "bump s",
    result: "s.[1, 3]",
  },
  "modarray up to a length that a helper finds": {
    helpers: "fun length a = match shape a with | [n] -> n | _ -> 0",
    initial: FLAT,
    step: "let n = length s in with { [0] <= [k] < [n] -> s.[k] + 1 } modarray s",
    result: "s.[3]",
  },
  genarray: {
    initial: GRID,
    step: "with { [0, 0] <= [r, c] < shape s -> s.[r, c] + 1 } genarray (shape s) 0",
    result: "s.[1, 3]",
  },
  "genarray whose first candidate is shared": {
    helpers: `let ones = array_make [10] 1
      fun sum a b = with { [0] <= [k] < [10] -> a.[k] + b.[k] } genarray [10] 0`,
    initial: FLAT,
    step: "sum ones s",
    result: "s.[3]",
  },
  "genarray with a part that only copies": {
    initial: FLAT,
    step: "with { [0] <= [k] < [3] -> s.[k]; [3] <= [k] < [10] -> s.[k] + 1 } genarray [10] 0",
    result: "s.[3]",
  },
  "modarray of arrays": {
    initial: ROWS,
    step: "with { [0] <= [r] < [2] -> array_set s.[r] [3] (s.[r].[3] + 1) } modarray s",
    result: "s.[1].[3]",
  },
};

const WRITES: Record<string, Updates> = {
  "on its own": { initial: FLAT, step: "array_set s [3] (s.[3] + 1)", result: "s.[3]" },
  "with a read after the first write": {
    initial: FLAT,
    step: "array_set (array_set s [4] s.[3]) [3] (s.[3] + 1)",
    result: "s.[3]",
  },
  "in a tuple that is matched": {
    helpers: "fun tick (a, n) = (array_set a [3] (n + 1), n + 1)",
    initial: `(${FLAT}, 0)`,
    step: "tick s",
    result: "(fst s).[3]",
  },
  "in a tuple that is read again": {
    initial: `(${FLAT}, 0)`,
    step: "(array_set (fst s) [3] (i + 1), snd s + 1 / (i + 1))",
    result: "(fst s).[3]",
  },
  "in a tuple of arrays": {
    initial: `(${FLAT}, ${FLAT})`,
    step: "(array_set (fst s) [3] (i + 1), array_set (snd s) [i % 10] i)",
    result: "(fst s).[3]",
  },
  "in a tuple that is read after a call": {
    helpers: BUMP,
    initial: `(${FLAT}, 0, ${FLAT})`,
    step: "(bump 1 (fst s), fst (snd s), if i > 5 then bump 2 (snd (snd s)) else snd (snd s))",
    result: "(fst s).[3]",
  },
  "in a tuple that is read after a with-loop": {
    initial: `(${FLAT}, 0)`,
    step: "(let a = fst s in with { [0] <= [k] < [9] -> a.[k] + 1 } modarray a, snd s)",
    result: "(fst s).[3]",
  },
  "that a with-loop reads out of a tuple": {
    initial: `(${FLAT}, 0)`,
    step: "(with { [0] <= [k] < shape (fst s) -> (fst s).[k] + 1 } modarray (fst s), snd s)",
    result: "(fst s).[3]",
  },
  "in a constructor": {
    helpers: "type Box = Empty | Box(Array Int)",
    initial: `Box(${FLAT})`,
    step: "match s with | Empty -> Empty | Box(a) -> Box(array_set a [3] (a.[3] + 1))",
    result: "match s with | Empty -> 0 | Box(a) -> a.[3]",
  },
  "in another array": {
    initial: ROWS,
    step: "array_set s [i - i + 1] (array_set (array_get s [i - i + 1]) [3] (s.[1].[3] + 1))",
    result: "s.[1].[3]",
  },
  "in another array, under a condition and through a call": {
    helpers: BUMP,
    initial: ROWS,
    step: "let row = s.[1] in if row.[3] < 0 then s else array_set s [1] (bump 1 row)",
    result: "s.[1].[3]",
  },
  "in an array in a tuple": {
    initial: `(${ROWS}, 0)`,
    step: "(array_set (fst s) [1] (array_set (fst s).[1] [3] (i + 1)), snd s)",
    result: "(fst s).[1].[3]",
  },
  "three arrays deep": {
    initial: `array_of_list [${ROWS}]`,
    step: "array_set s [0] (array_set s.[0] [1] (array_set s.[0].[1] [3] (i + 1)))",
    result: "s.[0].[1].[3]",
  },
  "in a tuple in an array": {
    initial: `array_of_list [(${FLAT}, 0)]`,
    step: "let (a, n) = s.[0] in array_set s [0] (array_set a [3] (n + 1), n + 1)",
    result: "(fst s.[0]).[3]",
  },
  "through a fold": {
    initial: FLAT,
    step: "list_fold (fun a k -> array_set a [k] (a.[k] + 1)) s [2, 3]",
    result: "s.[3]",
  },
  "through a with-loop's fold": {
    initial: FLAT,
    step: "with { [0] <= [k] < [5] -> k } fold (fun a k -> array_set a [k] (a.[k] + 1)) s",
    result: "s.[3]",
  },
};

function scanning(state: string, step: string, shown: string): string {
  return `fun entry _ =
    let states = scan (fun s _ -> ${step}) (${state}) (init_signal console "") in
    let _ = console_out_signal (map (fun s -> ${shown}) states) in
    start_event_loop ()`;
}

describe.each(LEVELS)("at -O%i", (level) => {
  test.each(Object.entries(POINTWISE))("%s allocates nothing", async (_, updates) => {
    const before = await run(repeating(1, updates), level);
    const after = await run(repeating(50, updates), level);
    expect(after).toMatchObject({ status: 50, allocs: before.allocs, arrayCopies: 0 });
    expect(after.reuses).toBeGreaterThanOrEqual(50);
  });

  test.each(Object.entries(WRITES))("an array %s is never copied", async (_, updates) => {
    expect(await run(repeating(50, updates), level)).toMatchObject({ status: 50, arrayCopies: 0 });
  });

  test.each([
    [FLAT, "array_set s [3] (s.[3] + 1)", "s.[3]"],
    [FLAT, "with { [0] <= [k] < [10] -> s.[k] + 1 } modarray s", "s.[3]"],
    [`${FLAT}, 0`, "(array_set (fst s) [3] (snd s + 1), snd s + 1)", "(fst s).[3]"],
  ])("the state %s of a scan is never copied by %s", async (state, step, shown) => {
    const counted = await run(scanning(state, step, shown), level, "a\nb\nc\n");
    expect(counted).toMatchObject({ output: "1\n2\n3\n4\n", arrayAllocs: 1, arrayCopies: 0 });
  });

  test.each(["array_set s [3] (s.[3] + 1)", POINTWISE.modarray.step])(
    "a shared array is copied once by %s",
    async (step) => {
      const source = `fun entry _ =
        let kept = ${FLAT} in
        let last = loop i = 0, s = kept in if i == 50 then break s else next (i + 1) (${step}) in
        last.[3] + 100 * kept.[3]`;
      expect(await run(source, level)).toMatchObject({ status: 50, arrayCopies: 1 });
    },
  );

  test("a loop that writes nothing does not copy a shared array", async () => {
    const source = `fun entry _ =
      let kept = ${FLAT} in
      let last = loop i = 0, s = kept in
        if i == 10 then break s else next (i + 1) (if s.[i] > 0 then array_set s [i] 1 else s) in
      last.[3] + kept.[3]`;
    expect(await run(source, level)).toMatchObject({ status: 0, arrayCopies: 0 });
  });

  test("indices, bounds and shapes of known rank are never built", async () => {
    const source = `fun entry _ =
      let extents = [2, 5] in
      let a = with { [0, 0] <= iv < extents -> 1 } genarray extents 0 in
      let [rows, _] = shape a in
      with { [0, 0] <= iv < shape a -> array_get a iv } fold add (rows + a.[rows - 1, 4])`;
    expect(await run(source, level)).toMatchObject({ status: 13, allocs: 1 });
  });

  test("blocks are computed in place", async () => {
    const source = `fun entry _ =
      let a = with { [0] <= [i] < [9] ->
        if i == 0 then array_make [4] 7 else with { [0] <= [j] < [4] -> i * j } genarray [4] 0
      } genblocks [9] (array_make [4] 0) in
      a.[8, 3] + a.[0, 1]`;
    expect(await run(source, level)).toMatchObject({ status: 31, arrayAllocs: 2 });
  });

  test("filtering a unique list with a loop allocates nothing", async () => {
    const source = (use: string) => `
      fun evens list = loop xs = list, kept = [] in match xs with
        | [] -> break kept
        | x :: rest -> if x % 2 == 0 then next rest (x :: kept) else next rest kept
      fun upto n = if n == 0 then [] else n :: upto (n - 1)
      fun entry _ = let xs = upto 100 in if list_length xs < 100 then 0 else list_length (${use} xs)`;
    const { allocs } = await run(source(""), level);
    expect(await run(source("evens"), level)).toMatchObject({ status: 50, allocs, reuses: 50 });
  });
});

describe("at -O2", () => {
  test("an index costs nothing through a helper", async () => {
    const updates = {
      helpers: "fun get a iv = array_get a iv\nfun put a iv x = array_set a iv x",
      initial: GRID,
      step: "put s [i % 2, 3] (get s [i % 2, 3] + 2)",
      result: "s.[1, 3]",
    };
    expect(await run(repeating(50, updates), 2)).toMatchObject({ status: 50, allocs: 1 });
  });

  test("a read through a helper is pointwise too", async () => {
    const updates = {
      helpers: "fun at a r c = a.[r, c]",
      initial: GRID,
      step: "with { [0, 0] <= [r, c] < shape s -> at s r c + 1 } modarray s",
      result: "s.[1, 3]",
    };
    expect(await run(repeating(50, updates), 2)).toMatchObject({ status: 50, allocs: 1 });
  });

  test("the reuse of a new array is decided at compile time", () => {
    const ir = printProgram(compileText(repeating(50, POINTWISE.modarray), 2), () => true);
    expect(ir).toContain("array_reuse");
    expect(ir).not.toMatch(/array_is_unique|array_alloc_like/);
  });

  test("reading through an array of arrays counts nothing", async () => {
    const sum = (rounds: number) => `fun entry _ =
      let rows = array_make [2] (array_make [10] 1) in
      with { [0] <= [i] < [${rounds}] -> rows.[i % 2].[i % 10] } fold add 0`;
    const { incs, decs } = await run(sum(1), 2);
    expect(await run(sum(50), 2)).toMatchObject({ status: 50, incs, decs });
  });

  const inMillions = ["on its own", "in a tuple that is matched", "in another array"];
  test.runIf(hasCompiler).each(inMillions)(
    "a million native writes %s copy nothing",
    async (name) => {
      const { status, counters } = await runCounted(
        compileText(repeating(1_000_003, WRITES[name]), 2),
      );
      expect(status).toBe(1_000_003 % 256);
      expect(counters).toMatchObject({ arrayCopies: 0, liveAtExit: 0 });
    },
  );
});
