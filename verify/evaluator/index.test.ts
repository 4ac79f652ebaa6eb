/** What the golden cases cannot show. They run on the evaluator too, in `cases.test.ts`. */
import { describe, expect, test } from "vitest";
import { LIBRARY_OUTSIDE } from "../../src/ir/outside.js";
import { parseScript } from "../../src/events/script.js";
import { WorldError, type World } from "../../src/events/world.js";
import { typedProgram } from "../../src/types/testing.js";
import { observeWorld } from "../compare/observed-world.js";
import { evaluateProgram, type EvaluationOptions } from "./index.js";

/** The body is the whole of line 2. */
async function run(
  body: string,
  events = "",
  options?: EvaluationOptions,
  overrides?: Partial<World>,
) {
  const source = `fun entry _ =\n${body}\nfun say x = console_out_signal (const x)`;
  const { world, written } = observeWorld(parseScript({ path: "test.events", text: events }), {
    outside: LIBRARY_OUTSIDE,
  });
  const result = await evaluateProgram(typedProgram(source), { ...world, ...overrides }, options);
  const { output, sent } = written();
  return { ...result, sent, lines: output.split("\n").slice(0, -1) };
}

describe("a runtime error", () => {
  test.each([
    ["1 + 7 % 0", 5, "division by zero"],
    ["1 + mod 7 0", 5, "division by zero"],
    ["1 + (match 2 with | 1 -> 0)", 6, "no arm of this match fits the value"],
    ["let [x] = [1, 2] in x", 5, "the value does not fit this pattern"],
    ["(fun [x] [y] -> x + y) [] []", 6, "the value does not fit this pattern"],
    ["say (list_map list_head [[1], []])", 15, "list_head needs a list that is not empty"],
  ])("in %s is at column %i", async (body, column, message) => {
    const { status, error } = await run(body);
    expect(status).toBe(1);
    expect(error).toEqual({ place: { file: "test.rizz", line: 2, column }, message });
  });

  test("waits for all of a function's arguments", async () => {
    const { lines, error } = await run("say ((fun [x] y -> x + y + 1) [])");
    expect([lines, error]).toEqual([["<fun>"], undefined]);
  });

  test("comes from starting the loop in a step", async () => {
    const body =
      "let _ = quit_at ((fun _ -> start_event_loop ()) |> wait console) in start_event_loop ()";
    const { error } = await run(body, "console a");
    expect(error?.message).toBe("the event loop is already running");
  });

  test("comes from a world that refuses", async () => {
    const open = () => Promise.reject(new WorldError("the port is in use"));
    const { error } = await run("say (port_input 7070)", "", {}, { open });
    expect(error).toMatchObject({ place: { column: 6 }, message: "the port is in use" });
  });
});

describe("a signal", () => {
  const noisy = 'let s = map say ("start" :: mk_sig (wait console)) in';

  test.each([
    "start_event_loop ()",
    "let _ = say (head s) in let _ = start_event_loop () in 0",
    "let f = fun _ -> 1 in let _ = start_event_loop () in f 0",
    "loop i = 0 in if i > 0 then break (head s) else let _ = start_event_loop () in break ()",
  ])("is dead in: %s", async (rest) => {
    expect((await run(`${noisy} ${rest}`, "console step")).lines).not.toContain("step");
  });

  test.each([
    "let _ = start_event_loop () in head s",
    "(s, start_event_loop ())",
    "(start_event_loop (), s)",
    "let d = delay s in let _ = start_event_loop () in d",
    "if start_event_loop () == () then () else head s",
    "loop i = 0 in if i > 0 then break (head s) else let _ = start_event_loop () in next 1",
  ])("is alive in: %s", async (rest) => {
    expect((await run(`${noisy} ${rest}`, "console step")).lines).toContain("step");
  });

  test("dies when the signal that followed it switches away", async () => {
    const away = '(fun _ -> const ()) |> filter_l (eq "b") (mk_sig (wait console))';
    const body = `${noisy} let _ = quit_at (watch (map (fun _ -> None) (switch s (${away})))) in
      let _ = quit_at (filter_l (eq "d") (mk_sig (wait console))) in start_event_loop ()`;
    const { lines } = await run(body, "console a\nconsole b\nconsole c");
    expect(lines).toEqual(["start", "a", "b"]);
  });

  test("closes its timer when it dies", async () => {
    const closed: number[] = [];
    const body = `let kept = clock 10 in let _ = say (head (clock 20)) in
      let _ = console_out_signal kept in start_event_loop ()`;
    await run(body, "advance 10", {}, { closeChannel: (channel) => closed.push(channel) });
    expect(closed).toEqual([3]);
  });
});

test("an output to a port sends the current head first", async () => {
  const body = 'let _ = port_out_signal 7070 (init_signal console "x") in start_event_loop ()';
  expect((await run(body, "console y")).sent).toBe("0: x\n0: y\n");
});

describe("a shared Later", () => {
  const sharing = (action: string) => `let l = ${action} |> wait console in
    let _ = quit_at l in let _ = quit_at l in start_event_loop ()`;

  test.each([
    [false, ["a", "a"]],
    [true, ["a"]],
  ])("with shareLaters %s prints %j", async (shareLaters, lines) => {
    const result = await run(sharing("say"), "console a", { shareLaters });
    expect(result).toMatchObject({ lines, repeatedEffect: true });
  });

  test("without an effect is not reported", async () => {
    expect((await run(sharing("parse_int"), "console a")).repeatedEffect).toBe(false);
  });
});
