import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasCompiler } from "../../verify/testing/runs.js";
import { ECHO, scratchFolder } from "../../verify/testing/scratch-folder.js";
import { compare, compile, emitC, simulate } from "./index.js";

const echo = compile(ECHO).program!;

describe("compile", () => {
  test("takes several files, as people save them", async () => {
    const { program } = compile([
      { path: "a.rizz", text: "\ufefffun entry _ =\r\n  answer\r\n" },
      { path: "b.rizz", text: "let answer = list_sum [40, 2]" },
    ]);
    expect((await simulate(program!)).status).toBe(42);
  });

  test("gives errors as data", () => {
    const { program, diagnostics } = compile("fun entry _ =\n  list_lenght []");
    expect(program).toBeUndefined();
    expect(diagnostics).toMatchObject([{ file: "main.rizz", line: 2, column: 3, endColumn: 14 }]);
    expect(diagnostics[0].text).toContain("^^^^^^^^^^^\n  hint: did you mean `list_length`?");
  });

  test("gives warnings beside the program, and a runtime error with its place", async () => {
    const { program, diagnostics } = compile("fun entry _ = match [1] with [] -> 0");
    expect(diagnostics).toMatchObject([{ severity: "warning" }]);
    expect(await simulate(program!)).toMatchObject({ status: 1, error: { line: 1, column: 15 } });
  });

  test("passes its options on", async () => {
    const runWith = (options) => simulate(compile(ECHO, options).program!, { input: "a\nb\n" });
    const [plain, best] = await Promise.all([runWith({ level: 0 }), runWith({})]);
    expect(plain.counters.allocs).toBeGreaterThan(best.counters.allocs);
    const text = "fun entry _ = list_sum (list_reverse (list_range 0 (1000 + random_int 2)))";
    const { program } = compile(text, { memory: "constant-time", heapLimit: 1024 });
    expect((await simulate(program!)).error?.message).toContain("heap limit");
  });

  test.each([{ level: 1 }, { disable: ["nothing"] }, { memory: "lazy" }, { heapLimit: 64 }])(
    "refuses %o",
    (options) => expect(() => compile(ECHO, options as never)).toThrow(RangeError),
  );

  test.each([[undefined], [{ path: "a", text: "" }], [["let a = 1"]], [[{ text: "" }]], [[null]]])(
    "refuses the sources %j",
    (sources) => expect(() => compile(sources as never)).toThrow("an array of { path, text }"),
  );
});

describe("simulate", () => {
  test("takes input or a script", async () => {
    expect((await simulate(echo, { input: "æ\n" })).output).toBe("> \n> æ\n");
    expect((await simulate(echo, { events: "console ø" })).output).toBe("> \n> ø\n");
  });

  test("lets a seed outrank the script's", async () => {
    const program = compile("fun entry _ = random_int 250").program!;
    const options = [{ events: "seed 1" }, { events: "seed 2", seed: 1n }, { seed: 2n }];
    const [first, same, other] = await Promise.all(options.map((each) => simulate(program, each)));
    expect(same.status).toBe(first.status);
    expect(other.status).not.toBe(first.status);
  });

  test("refuses what it cannot run", async () => {
    await expect(simulate(echo, { events: "\nwait 5" })).rejects.toThrow(/^events:2:1: error/);
    await expect(simulate(echo, { input: "", events: "" })).rejects.toThrow("not both");
    await expect(simulate(echo, { seed: 1 as never })).rejects.toThrow("takes a bigint");
    await expect(simulate(undefined as never)).rejects.toThrow("successful `compile`");
  });
});

test("emitC gives a whole program", () => {
  expect(emitC(echo)).toContain("int main(");
});

describe("compare", () => {
  test.skipIf(!hasCompiler)("gives the run that all agree on", async () => {
    const comparison = await compare(echo, { input: "a\n" });
    expect(comparison).toMatchObject({ agree: true, run: { output: "> \n> a\n" } });
  });

  test("names a C compiler that is missing, or that fails", async () => {
    await expect(compare(echo, { cc: "no-such-cc" })).rejects.toThrow("`no-such-cc`");
    const cc = scratchFolder().write("cc", "#!/bin/sh\nexit 1\n");
    chmodSync(cc, 0o755);
    await expect(compare(echo, { cc })).rejects.toThrow(/C compiler/);
  });
});
