import { describe, expect, it } from "vitest";
import { parseScript } from "../../src/events/script.js";
import { compileProgram } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { Debugger } from "./index.js";

const LISTS = `fun double n = n + n
fun upto n =
  if n == 0 then []
  else double n :: upto (n - 1)
fun forever n : Int -> Int = forever (n + 1)
fun entry _ =
  let xs = upto (3 + random_int 1) in
  if list_length xs == list_length (0 :: xs) then forever 0 else 7
`;

const ECHO = `fun entry _ =
  let _ = console_out_signal ("ready" :: mk_sig (wait console)) in
  let _ = console_out_signal (clock 100) in
  start_event_loop ()
`;

function start(text: string, level: 0 | 2 = 0, events?: string) {
  const typed = typedProgram(text, "a.rizz");
  const definitions = typed.definitions.map(({ binder, value }) => ({
    name: binder.name,
    span: value.span,
  }));
  const output: string[] = [];
  const session = new Debugger(
    { program: compileProgram(typed, { level }), sources: [{ path: "a.rizz", text }], definitions },
    {
      script: events === undefined ? undefined : parseScript({ path: "", text: events }),
      write: (bytes) => output.push(bytes),
      isInterrupted: async () => true,
    },
  );
  /** Gives the reply to the last command. */
  async function run(...commands: string[]) {
    let reply = "";
    for (const command of commands) reply = (await session.execute(command)).lines.join("\n");
    return reply;
  }
  return { run, session, printed: () => output.join("").trim().split("\n") };
}

it.each([0, 2] as const)(
  "prints the source's variables and constructors at -O%i",
  async (level) => {
    const text = `type Light = Red | Green
fun entry _ =
  let light = if random_int 1 == 0 then Red else Green in
  let lit = map (fun _ -> (light, light == Red)) (clock 100) in
  let _ = console_out_signal lit in
  start_event_loop ()`;
    const { run } = start(text, level);
    const shown = await run("break 5", "continue", "print");
    expect(shown.match(/^ +\w+/gm)?.map((name) => name.trim())).toEqual(["light", "lit"]);
    expect(await run("print light")).toBe("light = Red");
    expect(await run("signals")).toContain("Pair(Red, true)");
    expect(await run("variables")).toMatch(/^ +t\.\d/m);
  },
);

describe("moving", () => {
  it("comes back to the very stop that it left", async () => {
    const { run } = start(LISTS);
    const stop = await run("step 20");
    expect(stop).toMatch(/^ran .*\[20\] a\.rizz:\d+:\d+ in .*\^.*next /s);
    expect(await run("step 9", "back 9")).toBe(stop);
    expect(await run("continue")).toContain("exited with status 7");
    expect(await run("goto 20")).toBe(stop);
    expect(await run("back 99")).toContain("the start of the run");
  });

  it("stops at a line in each call, forwards and backwards", async () => {
    const { run } = start(LISTS);
    expect(await run("break 4", "c", "c", "c", "print n")).toBe("n = 1");
    expect(await run("reverse-continue", "print n")).toBe("n = 2");
    expect(await run("up", "print n")).toBe("n = 3");
    expect(await run("rc", "rc")).toContain("the start of the run");
  });

  it("steps over calls and out of them", async () => {
    const { run } = start(LISTS);
    expect(await run("break 4", "c", "delete", "next 2")).toMatch(
      /in upto\n.*next {2}let .* = call upto/s,
    );
    expect(await run("next")).toMatch(/in upto\n.*next {2}let .* = ctor Cons/s);
    expect(await run("finish")).toContain("in entry");
  });

  it("marks the next instruction in the source and in the IR", async () => {
    const { run } = start(LISTS);
    await run("break 4", "c", "next 2");
    expect(await run("list 0")).toBe("=> 4 |   else double n :: upto (n - 1)");
    expect(await run("ir 0")).toMatch(/^=> +let .* = call upto \(.*\)$/);
  });

  it("finds a function that was inlined", async () => {
    expect(await start(LISTS, 2).run("break double", "continue")).toMatch(
      /Breakpoint 1.*a\.rizz:1:16 in upto/s,
    );
  });

  it("can be interrupted in an endless loop", async () => {
    expect(await start(LISTS.replace("else 7", "else forever 1")).run("continue")).toContain(
      "Interrupted.",
    );
  });
});

describe("cells", () => {
  it("watches a count, and names the holders", async () => {
    const { run } = start(LISTS);
    expect(await run("watch #2", "c")).toContain("Watch 1: alloc #2 Cons, count 1");
    expect(await run("why #1")).toMatch(
      /count 1, and 1 holder:\n {2}field 1 of #2 Cons, held by .* in upto/,
    );
    expect(await run("print #2")).toBe("#2 = #2 Cons(6, #1 Cons(4, #0 Cons(2, Nil)))  (count 1)");
    expect(await run("delete", "c", "history #0")).toMatch(
      /alloc Cons .*a\.rizz:4:8.*dec .*free /s,
    );
    expect(await run("why #0")).toContain("has been freed");
  });

  it("lists every holder when asked for all", async () => {
    const { run } = start(`fun copies n x = if n == 0 then [] else x :: copies (n - 1) x
fun entry _ =
  let xs = copies 40 (string_of_int (random_int 1)) in
  list_length xs`);
    expect(await run("break 4", "c", "why #0")).toContain("and 10 more; `why #0 all` lists");
    expect((await run("why #0 all")).match(/^ {2}field 0 of/gm)).toHaveLength(40);
  });
});

describe("events", () => {
  it("takes typed events, and another course from the past", async () => {
    const { run, printed } = start(ECHO);
    const waiting = /\[(\d+)\] In the event loop/.exec(await run("continue"))![1];
    await run(
      "send console a",
      "send advance 150",
      "back 3",
      "tick",
      `goto ${waiting}`,
      "send console b",
    );
    expect(await run("send advance 99")).toContain("No step ran");
    await run("back 2", "step 2", "send advance 1");
    expect(printed()).toEqual(["ready", "0", "a", "100", "b", "100"]);
    expect(await run("continue")).toContain("exited with status 0");
  });

  it("ticks through a script, with typed events first", async () => {
    const { run, printed } = start(ECHO, 2, "console a\nadvance 200\nconsole b\n");
    await run("tick 2", "send console typed", "send advance 100", "continue");
    expect(printed()).toEqual(["ready", "0", "a", "100", "typed", "200", "300", "b"]);
  });

  it("shows the cursor between the signals of now and of earlier", async () => {
    const { run } = start(ECHO, 0, "advance 100\n");
    await run("tick", "back");
    expect(await run("signals")).toMatch(/in step 1.*signal 0.*signal 1 .* updated .*cursor/s);
    await run("goto 0");
    for (let signals = ""; !signals.includes("updating"); signals = await run("signals")) {
      await run("step");
    }
    expect(await run("signals")).toMatch(/signal 0.*cursor.*signal 1 .* updating/s);
  });

  it("keeps the program's text from driving the terminal", async () => {
    const { run } = start(ECHO);
    expect(await run("send console \\x1b[2J", "heap all")).toContain('"\\u{1b}[2J"');
  });
});

describe("typing", () => {
  it.each([
    ["contniue", "did you mean `continue`"],
    ["w", "could be watch, where or why"],
    ["step x", "`x` is not a whole number"],
    ["break uptoo", "did you mean `upto`"],
    ["break 99", "no code at line 99"],
    ["break b.rizz:1", "no file `b.rizz`"],
    ["why #5", "not been allocated"],
    ["print nothing", "no `nothing` in this frame"],
    ["send hello", "an event is `console TEXT`"],
    ["send port 0 a", "from 1 to 65535"],
    ["down", "no frame -1"],
  ])("answers `%s` with an error", async (command, message) => {
    expect(await start(LISTS).run(command)).toMatch(new RegExp(`^error: .*${message}`));
  });

  it("completes commands, functions and variables", async () => {
    const { run, session } = start(LISTS);
    expect(session.complete("hi")).toEqual([["history"], "hi"]);
    expect(session.complete("b dou")).toEqual([["double"], "dou"]);
    await run("break upto", "continue");
    expect(session.complete("print n")[0]).toEqual(["n", "n.0"]);
  });
});
