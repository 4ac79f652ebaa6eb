import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { PassThrough } from "node:stream";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { afterAll, expect, test } from "vitest";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";
import { Session } from "./session.js";

const cwd = mkdtempSync(join(tmpdir(), "rizzo-test-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const PROGRAM = `fun total xs =
  match xs with
  | [] -> 0
  | x :: rest -> x + total rest

fun answer text =
  let size = string_length text in
  let sizes = [size, 2] in
  let sum = total sizes in
  "é" + string_of_int (sum / size)

fun entry _ =
  let lines = "a" :: mk_sig (wait console) in
  let _ = console_out_signal (map answer lines) in
  start_event_loop ()
`;
const path = join(cwd, "main.rizz");
writeFileSync(path, PROGRAM);
writeFileSync(join(cwd, "two.events"), "console ab\nconsole abc\n");

class Editor extends DebugClient {
  printed = "";

  constructor(from, to) {
    super("", "", "rizzo");
    this.connect(from, to);
    this.on(
      "output",
      ({ body }) => (this.printed += body.category === "stdout" ? body.output : ""),
    );
  }

  async open(configuration, lines = []) {
    await this.initializeRequest({ adapterID: "rizzo" });
    const initialized = once(this, "initialized");
    await this.launchRequest({ program: "main.rizz", cwd, ...configuration });
    await initialized;
    return this.breakAt(lines);
  }

  async breakAt(lines) {
    const breakpoints = lines.map((line) => ({ line }));
    return (await this.setBreakpointsRequest({ source: { path }, breakpoints })).body.breakpoints;
  }

  /** Gives the reason for the next stop, and its line. */
  async go(request, args = {}) {
    const stopped = once(this, "stopped");
    await this.send(request, { threadId: 1, ...args });
    const [{ body }] = await stopped;
    return `${body.reason} ${(await this.stackTraceRequest({ threadId: 1 })).body.stackFrames[0].line}`;
  }

  async exit(request) {
    const exited = once(this, "exited");
    await this.send(request, { threadId: 1 });
    return (await exited)[0].body.exitCode;
  }

  async children({ variablesReference }) {
    const { variables } = (await this.variablesRequest({ variablesReference })).body;
    return Object.fromEntries(variables.map((each) => [each.name, each]));
  }

  async scope(name) {
    return (await this.scopesRequest({ frameId: 1 })).body.scopes.find(
      (each) => each.name === name,
    );
  }

  async value(expression, context = "hover") {
    return (await this.evaluateRequest({ expression, context })).body.result;
  }
}

function editor() {
  const [requests, replies] = [new PassThrough(), new PassThrough()];
  new Session({ included: [], replacementLibrary: undefined }).start(requests, replies);
  return new Editor(replies, requests);
}

test("steps by line, instruction and event go both ways, and output comes once", async () => {
  const client = editor();
  const set = await client.open({ events: "two.events", stopAtEnd: true }, [7, 99]);
  expect(set).toMatchObject([{ verified: true, line: 7 }, { verified: false }]);
  expect(await client.go("configurationDone")).toBe("breakpoint 7");
  expect(await client.go("next")).toBe("step 8");
  expect(await client.go("next")).toBe("step 9");
  expect(await client.go("stepIn")).toBe("step 2");
  expect(await client.go("stepOut")).toBe("step 9");
  expect(await client.go("next")).toBe("step 10");
  expect(await client.value("sum")).toBe("3");
  expect(await client.go("stepBack")).toBe("step 9");
  expect(await client.go("stepBack")).toBe("step 8");
  const time = async () => Number((await client.children(await client.scope("Run"))).time.value);
  const before = await time();
  await client.go("stepIn", { granularity: "instruction" });
  expect(await time()).toBe(before + 1);
  await client.go("stepBack", { granularity: "instruction" });
  expect(await time()).toBe(before);

  await client.breakAt([]);
  await client.go("stepEvent");
  expect(client.printed).toBe("é3\né2\n");
  const signals = Object.values(await client.children(await client.scope("Signals")));
  expect(signals.map(({ value }) => value).join()).toContain('"é2"');
  await client.go("stepBackEvent");
  expect((await client.children(await client.scope("Run"))).steps.value).toBe("0");
  expect(await client.go("continue")).toBe("pause 0");
  await client.setFunctionBreakpointsRequest({ breakpoints: [{ name: "answer" }] });
  expect(await client.go("reverseContinue")).toBe("breakpoint 7");
  expect(await client.value("text")).toContain('"abc"');
  await client.go("continue");
  expect(await client.exit("continue")).toBe(0);
  expect(client.printed).toBe("é3\né2\né1\n");
});

test("a value opens to its fields, count and holders, and its count can be watched", async () => {
  const client = editor();
  await client.open({}, [9]);
  await client.go("configurationDone");
  const locals = await client.scope("Locals");
  const { sizes } = await client.children(locals);
  expect(sizes.value).toMatch(/^#\d+ .*\(count 1\)$/);
  const fields = await client.children(sizes);
  expect(fields[0].value).toBe("1");
  expect((await client.children(fields["[count]"]))["holder 1"].value).toMatch(
    /^sizes\.\d+ in answer/,
  );
  const info = async (name) => (await client.dataBreakpointInfoRequest({ ...locals, name })).body;
  expect((await info("size")).dataId).toBeNull();
  await client.setDataBreakpointsRequest({ breakpoints: [await info("sizes")] });
  expect(await client.go("continue")).toMatch(/^data breakpoint/);
  await expect(client.children(sizes)).rejects.toThrow("the run has moved");
  await expect(client.value("step")).rejects.toThrow("there is no `step`");
});

test("a recording replays its events, seed and calls, and can be gone back into", async () => {
  const folder = scratchFolder({
    "main.rizz": `fun answer line =
  let reply = (line, environment "GUEST", random_int 1000000, now ()) in
  "\\(reply)"
fun entry _ = console_out_signal ("" :: map_l answer (mk_sig (wait console))); start_event_loop ()
`,
  });
  const live = { input: "one\ntwo\n", env: { GUEST: "only then" } };
  const { stdout } = await folder.rizzo("sim main.rizz --record bug.events", live);
  expect(stdout).toMatch(/one.*only then.*\n.*two/);

  const client = editor();
  await client.open({ cwd: folder.path, events: "bug.events", stopAtEnd: true });
  await client.go("configurationDone");
  expect(client.printed).toBe(stdout);
  const source = { path: join(folder.path, "main.rizz") };
  await client.setBreakpointsRequest({ source, breakpoints: [{ line: 3 }] });
  expect(await client.go("reverseContinue")).toBe("breakpoint 3");
  expect(await client.value("reply")).toContain("two");
  await client.setBreakpointsRequest({ source, breakpoints: [] });
  await client.go("continue");
  expect(await client.exit("continue")).toBe(0);
  expect(client.printed).toBe(stdout);
});

test("events come from the console, and a runtime error can be stepped back from", async () => {
  const client = editor();
  await client.open({});
  expect(await client.go("configurationDone")).toBe("pause 0");
  const typed = { expression: "send console ", context: "repl" };
  expect(await client.go("evaluate", typed)).toBe("exception 10");
  const { description } = (await client.exceptionInfoRequest({ threadId: 1 })).body;
  expect(description).toMatch(/main.rizz:10:\d+: runtime error: division by zero/);
  await client.go("stepBack", { granularity: "instruction" });
  expect(await client.value("size")).toBe("0");
  expect(await client.go("continue")).toBe("exception 10");
  expect(await client.exit("continue")).toBe(1);
});

test("a launch that cannot work says why", async () => {
  writeFileSync(join(cwd, "bad.rizz"), "fun entry _ =\n  missing // {braces}\n");
  writeFileSync(join(cwd, "bad.events"), "nonsense\n");
  const client = editor();
  await expect(client.open({ program: "bad.rizz" })).rejects.toThrow(/bad.rizz:2:3.*\{braces\}/s);
  await expect(client.open({ events: "bad.events" })).rejects.toThrow("bad.events:1");
  await expect(client.open({ program: "none.rizz" })).rejects.toThrow("cannot read");
  await expect(client.open({ include: "lib" })).rejects.toThrow("must be a list of paths");
  await expect(client.go("next")).rejects.toThrow("no program has been launched");
});

test("the command pauses an endless program, and ends with its input", async () => {
  writeFileSync(join(cwd, "spin.rizz"), "fun spin n = spin (n + 1)\nfun entry _ = spin 0\n");
  const child = spawn(process.execPath, [resolve("bin/rizzo.js"), "dap"]);
  const client = new Editor(child.stdout, child.stdin);
  try {
    await client.open({ program: "spin.rizz", stopOnEntry: true });
    expect(await client.go("configurationDone")).toBe("entry 2");
    await client.continueRequest({ threadId: 1 });
    await expect(client.nextRequest({ threadId: 1 })).rejects.toThrow("pause it first");
    expect(await client.go("pause")).toBe("pause 1");
    await client.continueRequest({ threadId: 1 });
  } finally {
    child.stdin.end();
  }
  expect(await once(child, "exit")).toEqual([0, null]);
});
