import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CHANNELS, type ChannelRow, OUTSIDE_TYPES } from "../ir/outside.js";
import { messageOf } from "./events.js";
import { CompileError } from "../support/diagnostics/diagnostic.js";
import { formatScript, parseScript, type ScriptEvent } from "./script.js";

const parse = (text: string) => parseScript({ path: "test.events", text });

function errorOf(text: string) {
  try {
    parse(text);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return `${error.diagnostic.span.line}:${error.diagnostic.span.column}: ${error.message}`;
  }
  return "accepted";
}

describe("parseScript", () => {
  test.each<[string, ScriptEvent]>([
    ["console", messageOf(CHANNELS.console, "")],
    ["  console  a # b ", messageOf(CHANNELS.console, " a # b ")],
    ['console é\\u{e9}\\xe9\\\\n\\"', messageOf(CHANNELS.console, '\xc3\xa9\xc3\xa9\xe9\\n"')],
    ["key  ArrowUp ", messageOf(CHANNELS.keyboard, "ArrowUp")],
    ["key  ", messageOf(CHANNELS.keyboard, " ")],
    ["key #", messageOf(CHANNELS.keyboard, "#")],
    ["port\t7070\tping", messageOf(CHANNELS.port, "ping", 7070n)],
    ["advance 250 ", { kind: "advance", milliseconds: 250n }],
    ["advance 0 through 3", { kind: "advance", milliseconds: 0n, through: 3 }],
  ])("reads %j", (line, event) => {
    expect(parse(`# comment\n\n${line}`).events).toEqual([event]);
  });

  test("takes a seed modulo 2^64", () => {
    expect(parse("seed -1").seed).toBe(2n ** 64n - 1n);
  });

  test.each([
    ["console a\nconsol b", "2:1: unknown event"],
    ["console 😀\\q", "1:10: unknown escape"],
    ["console a\\", "1:10: unknown escape"],
    ["console \\x4", "1:9: `\\x` takes"],
    ["console \\u{d800}", "1:9: `\\u` takes"],
    ["key Up", "1:5: `key` takes"],
    ["key", "1:4: `key` takes"],
    ["port 65536 a", "1:6: `port` takes"],
    ["advance -1", "1:9: `advance` takes"],
    ["advance 1 ms", "1:11: unexpected text"],
    ["advance 9223372036854775807\nadvance 1", "2:9: the script's time"],
    ["seed 18446744073709551616", "1:6: `seed` takes"],
    ["seed 1\nseed 1", "2:1: the script already has a seed"],
  ])("refuses %j", (text, start) => {
    expect(errorOf(text).slice(0, start.length)).toBe(start);
  });

  test("reads back any bytes that were formatted", () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0x20, 0x5c, 0xc3, 0xa9));
    fc.assert(
      fc.property(fc.array(byte), (bytes) => {
        const text = String.fromCharCode(...bytes);
        const events: ScriptEvent[] = [
          messageOf(CHANNELS.console, text),
          messageOf(CHANNELS.port, text, 1n),
          messageOf(CHANNELS.keyboard, text[0] ?? "Enter"),
        ];
        expect(parse(formatScript({ seed: 7n, events }))).toEqual({ seed: 7n, events });
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe("a channel without a word of its own", () => {
  const rows: ChannelRow[] = [
    ...OUTSIDE_TYPES.map((type) => ({ name: type, value: type })),
    { name: "pin", value: "bool", argument: { least: 0n, most: 7n } },
  ];
  const parse = (text: string) => parseScript({ path: "test.events", text }, undefined, rows);

  test.each([
    ["send unit", null],
    ["send int -9223372036854775808", -(2n ** 63n)],
    ["send float -2.5", -2.5],
    ["send bool false", false],
    ["send string a b", "a b"],
    ["send pin 7 true", true],
  ])("reads and writes %j", (line, value) => {
    expect(parse(line).events).toMatchObject([{ value }]);
    expect(formatScript(parse(line))).toBe(`${line}\n`);
  });

  test.each([
    ["send nothing", "`send` takes the name"],
    ["send unit 1", "unexpected text"],
    ["send int 9223372036854775808", "a whole number"],
    ["send float x", "takes a number"],
    ["send bool 1", "`true` or `false`"],
    ["send pin 8 true", "`send pin` takes a number from 0 to 7"],
  ])("refuses %j", (line, message) => {
    expect(() => parse(line)).toThrow(message);
  });
});
