/** `format-1/` holds what the first release wrote for `every-row.rizz`. It is never written again. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formatRecording } from "../../src/events/format.js";
import { parseScript } from "../../src/events/script.js";
import { printProgram } from "../../src/ir/print.js";
import { loadIr } from "../../src/ir/text/load.js";
import { encodeRecord } from "../../src/trace/encode.js";
import { checkHeader, parseRecord } from "../../tools/view/parse-trace.js";
import { traceOf } from "../../verify/testing/runs.js";

function sample(extension: string) {
  const path = `format-1/every-row.${extension}`;
  return { path, text: readFileSync(new URL(path, import.meta.url), "utf8") };
}

test("a program of version 1 gets its rows, and keeps them when it is printed", () => {
  const program = loadIr(sample("rcir"));
  expect(program.outside.calls.map(({ name }) => name)).toEqual([
    "write",
    "connect",
    "send",
    "disconnect",
  ]);
  expect(program.outside.channels.map(({ name }) => name)).toEqual([
    "console",
    "keyboard",
    "timer",
    "port",
  ]);
  const text = printProgram(program);
  expect(text).toContain("channel port (int): string\n");
  expect(loadIr({ path: "printed.rcir", text }).outside).toEqual(program.outside);
});

test("a recording of version 1 reads, and is written as it was", () => {
  expect(formatRecording(parseScript(sample("events")))).toBe(sample("events").text);
});

test("a trace of version 1 opens, and its program and recording give it again", async () => {
  const [header, ...lines] = sample("jsonl").text.trimEnd().split("\n");
  checkHeader(header);
  const records = await traceOf(loadIr(sample("rcir")), parseScript(sample("events")));
  expect(records.map(encodeRecord)).toEqual(lines);
  expect(lines.map(parseRecord).map(({ at }) => at)).toEqual(records.map(({ at }) => at));
});
