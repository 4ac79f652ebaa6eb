import { describe, expect, test } from "vitest";
import type { StepMode } from "../../src/ir/ir.js";
import { compileProgram } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { ALL_MODES, run, THESIS_MODE } from "../testing.js";
import type { TestOptions } from "../testing.js";

const FULL_MODE: StepMode = { reachOnly: true, shareLaters: true, indirections: true };

/** Unoptimised code runs under any step mode. */
function compile(source: string) {
  const program = compileProgram(typedProgram(source), { level: 0 });
  return (stepMode: StepMode, options?: TestOptions) => run({ ...program, stepMode }, options);
}

describe.each([
  {
    name: "a diamond has no glitch, and outputs print in order of registration",
    source: `fun entry () =
      let s = init_signal console "" in
      let both = map2 (fun a b -> a + b) (map (fun x -> x + "l") s) (map (fun x -> x + "r") s) in
      let _ = console_out_signal both in
      let _ = console_out_signal s in
      start_event_loop ()`,
    events: ["a", "b"],
    output: "lr\n\nalar\na\nblbr\nb\n",
  },
  {
    name: "watch ticks only for Some",
    source: `fun entry () =
      let numbers = map parse_int (init_signal console "") in
      let _ = console_out_signal (0 :: mk_sig (watch numbers)) in
      start_event_loop ()`,
    events: ["1", "x", "3"],
    output: "0\n1\n3\n",
  },
  {
    name: "sync tells which sides ticked",
    source: `fun each a b = (fun x -> Some(x) :: each a b) |> sync a b
      fun entry () =
        let numbers = map parse_int (init_signal console "") in
        let _ = console_out_signal (None :: each (wait console) (wait keyboard)) in
        let _ = console_out_signal (None :: each (watch numbers) (wait console)) in
        start_event_loop ()`,
    events: ["1", { channel: 1, value: "k" }],
    output: 'None\nNone\nSome(Left("1"))\nSome(Both(1, "1"))\nSome(Right("k"))\n',
  },
  {
    name: "a signal follows a shared signal that itself switches",
    source: `fun entry () =
      let keys = init_signal keyboard "no key" in
      let middle = "middle" :: ((fun _ -> keys) |> watch (map parse_int (init_signal console ""))) in
      let outer = "outer" :: ((fun _ -> middle) |> wait console) in
      let _ = console_out_signal (map (fun x -> x + "!") outer) in
      let _ = console_out_signal middle in
      start_event_loop ()`,
    events: ["x", "1", { channel: 1, value: "k" }],
    output: "outer!\nmiddle\nmiddle!\nno key!\nno key\nk!\nk\n",
  },
  {
    name: "an output registered in a step prints, and the loop ends after the step that quits",
    source: `fun entry () =
      let s = init_signal console "" in
      let _ = console_out_signal_l (tail s) in
      let _ = quit_at (watch (map parse_int s)) in
      start_event_loop ()`,
    events: ["a", "1", "b"],
    output: "a\n1\n",
  },
  {
    name: "ostar forces the function, then the argument",
    source: `fun entry () =
      let step = ostar (delay (fun end x -> (x + end) :: never)) (delay "!") in
      let _ = console_out_signal ("" :: laterapp step (wait console)) in
      start_event_loop ()`,
    events: ["a", "b"],
    output: "\na!\n",
  },
])("$name", ({ source, events, output }) => {
  test("in every step mode", async () => {
    const runIn = compile(source);
    for (const mode of ALL_MODES) {
      const outcome = await runIn(mode, { events });
      expect([mode, outcome.error, outcome.output]).toEqual([mode, undefined, output]);
    }
  });
});

test("a new signal goes in before the cursor, and is marked only in its own line", async () => {
  const runIn = compile(`fun entry () =
    let fresh = fun _ -> map (fun x -> x) (init_signal keyboard "") in
    let _ = console_out_signal ("" :: (fresh |> wait console)) in
    let _ = console_out_signal ("" :: mk_sig (wait console)) in
    start_event_loop ()`);
  const { output } = await runIn(THESIS_MODE, { events: ["a", "b"], debugInfo: true });
  expect(output.split("\n").filter((line) => line.includes("Sig index"))).toEqual([
    "After init, Sig index 2, (size: 2) | [0] [1] (|)",
    "Sig index 5, (size: 3) | [2] [0] [1] (|)",
    "Sig index 6, (size: 3) | 2 0 [1] (|)",
  ]);
});

test("with reachOnly, idle signals are not visited", async () => {
  const runIn = compile(`
    fun idle n = if n == 0 then [] else Cons(init_signal keyboard "", idle (n - 1))
    fun entry () =
      let kept = idle 1000 in
      let _ = console_out_signal (init_signal console "") in
      let _ = start_event_loop () in
      list_length kept`);
  const events = ["a", "b"];
  expect((await runIn(THESIS_MODE, { events })).counters.signalsVisited).toBe(2002);
  expect((await runIn(FULL_MODE, { events })).counters.signalsVisited).toBe(2);
});

test("a channel is waited on only while a tail ticks for it, and closes when it dies", async () => {
  const runIn = compile(`fun entry () =
    let _ = console_out_signal (switch (clock 5) ((fun _ -> const 1) |> wait console)) in
    start_event_loop ()`);
  for (const mode of ALL_MODES) {
    const log: unknown[] = [];
    const events = [{ channel: 0, value: "" }];
    await runIn(mode, {
      world: {
        closeChannel: (channel) => void log.push(`close ${channel}`),
        nextEvent: async (isWaitedOn) => {
          log.push([0, 1, 2].filter(isWaitedOn));
          return events.pop();
        },
      },
    });
    expect(log).toEqual([[0, 2], "close 2", []]);
  }
});

test("a port gets each head as one line", async () => {
  const runIn = compile(`fun entry () =
    let _ = port_out_signal 7070 (init_signal console "first") in
    start_event_loop ()`);
  const { output, snapshots } = await runIn(THESIS_MODE, { events: ["second"], traced: true });
  expect(output).toBe("");
  expect(snapshots.map(({ sent }) => sent)).toEqual([
    [{ port: 7070, text: "first\n" }],
    [{ port: 7070, text: "second\n" }],
    [],
  ]);
});

test("the loop cannot start during a step", async () => {
  const runIn = compile(`fun entry () =
    let _ = console_out_signal (() :: ((fun _ -> start_event_loop () :: never) |> wait console)) in
    start_event_loop ()`);
  const { error } = await runIn(THESIS_MODE, { events: [""] });
  expect(error).toMatchObject({ place: { line: 2 }, message: "the event loop is already running" });
});

test("deep signal chains and deep Later values need no stack of the engine's", async () => {
  const runIn = compile(`
    fun chain n s = if n == 0 then s else chain (n - 1) (map (fun x -> x + 1) s)
    fun count side = match side with Left(x) -> x + 1 | _ -> 0
    fun nest n l = if n == 0 then l else nest (n - 1) (count |> sync l never)
    fun entry () =
      let deep = nest 20000 ((fun _ -> 0) |> wait console) in
      let _ = console_out_signal (chain 20000 (0 :: (const |> deep))) in
      start_event_loop ()`);
  for (const mode of [THESIS_MODE, FULL_MODE]) {
    const { output, error } = await runIn(mode, { events: ["a"] });
    expect([output, error]).toEqual(["20000\n40000\n", undefined]);
  }
});
