import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkHeader, parseRecord } from "../../view/parse-trace.js";
import { ECHO, scratchFolder } from "../../../verify/testing/scratch-folder.js";

const HEADER = '{"format":"rizzo-trace","version":1}\n';
const COMMON = { output: "", sent: [], counters: { steps: 0, liveAtExit: 0 } };
const CELL = { id: 0, kind: "unheard of", name: "", tag: 0, count: 1, fields: [] };
const START = { at: "start", step: 0, event: null, cells: [CELL], signals: [], ...COMMON };
const EXIT = `${JSON.stringify({ at: "exit", status: 0, error: null, ...COMMON })}\n`;

test.each([
  [{ at: "later" }, "at must be start, step, end or exit"],
  [{ step: undefined }, "step is missing"],
  [{ signals: {} }, "signals must be an array"],
  [{ cells: [CELL, { ...CELL, id: 1, fields: [7] }] }, "cells[1].fields[0] must be a string"],
  [{ cells: [CELL, CELL] }, "cells[1].id must be above the id before it"],
  [{ counters: { steps: 0, liveAtExit: 0, incs: -1 } }, "counters.incs must be a whole number"],
])("a record with %j is refused", (change, message) => {
  expect(parseRecord(JSON.stringify(START))).toEqual(START);
  expect(() => parseRecord(JSON.stringify({ ...START, ...change }))).toThrow(message);
});

test.each(["", "[]", '{"version":1}'])("%j is no header", (line) => {
  expect(() => checkHeader(line)).toThrow("this is not a trace");
});

test.each([
  [HEADER.replace("1", "99"), "1:1: error: the trace has version 99, and this Rizzo reads"],
  [`${HEADER}${JSON.stringify(START)}\n{"at":"st`, "3:1: error: this line is not a whole JSON"],
  [HEADER, "2:1: error: the trace has no records"],
  [HEADER + EXIT + EXIT, "3:1: error: the trace goes on after its exit"],
])("a bad trace is an error with its line, and gives no page", async (text, message) => {
  const folder = scratchFolder({ "bad.txt": text });
  const { exitCode, stderr } = await folder.rizzo("view bad.txt -o out.html");
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(`bad.txt:${message}`)]);
  expect(existsSync(join(folder.path, "out.html"))).toBe(false);
});

test.each([
  ["view a.jsonl -o a.jsonl", "would overwrite the input a.jsonl"],
  ["view a.jsonl a.jsonl a.jsonl", "one or two traces"],
  ["view a.jsonl --seed 1", "--seed is for running a program"],
])("`%s` is wrong usage", async (line, message) => {
  const folder = scratchFolder({ "a.jsonl": HEADER + EXIT });
  const { exitCode, stderr } = await folder.rizzo(line);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(folder.read("a.jsonl")).toBe(HEADER + EXIT);
});

test("the page is named after the source", async () => {
  const folder = scratchFolder({ "echo.rizz": ECHO });
  const result = await folder.rizzo("view echo.rizz", { input: "a\n" });
  expect(result).toMatchObject({ exitCode: 0, stdout: "", stderr: "rizzo: wrote echo.html\n" });
  expect(folder.read("echo.html")).toMatch(/^<!doctype html>/);
});
