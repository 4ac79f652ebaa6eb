import fc from "fast-check";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  CompileError,
  formatPlace,
  type Diagnostic,
} from "../../src/support/diagnostics/diagnostic.js";
import { parseScript } from "../../src/events/script.js";
import { decodeSource } from "../../src/support/source.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { compileText, simulate } from "../../verify/testing/runs.js";
import { BACK_ENDS, hasCompiler, pathHere, scratchPath, start, type BackEnd } from "./back-ends.js";

// Later releases must go on reading this file, so it is never edited.
const SAMPLE_PATH = pathHere("format-1.events");
const SAMPLE = readFileSync(SAMPLE_PATH, "utf8");
const SAMPLE_OUTPUT = readFileSync(pathHere("format-1.out"), "latin1");

function saved(contents: string | Buffer) {
  const path = scratchPath();
  writeFileSync(path, contents);
  return path;
}

async function play(backEnd: BackEnd, program: string, path: string, ...args: string[]) {
  return (await start(backEnd, program, "--events", path, ...args)).finish("not read\n");
}

describe.each(BACK_ENDS)("scripts on %s", (backEnd) => {
  test("a recording of format 1 plays, and is recorded again as it was", async () => {
    const copy = scratchPath();
    const ending = await play(backEnd, "channels", SAMPLE_PATH, "--record", copy);
    expect(ending).toEqual({ status: 0, stdout: SAMPLE_OUTPUT, stderr: "" });
    // How time is divided between neighbouring lines depends on when the file was flushed.
    const withoutTime = (text: string) => text.replace(/^(advance .*\n)+/gm, "advance\n");
    expect(withoutTime(readFileSync(copy, "utf8"))).toBe(withoutTime(SAMPLE));
    expect((await play(backEnd, "channels", copy)).stdout).toBe(SAMPLE_OUTPUT);
  });

  const windowsText = `\ufeff${SAMPLE.trimEnd().replaceAll("\n", "\r\n")}`;
  test.each([
    ["UTF-8", Buffer.from(windowsText)],
    ["UTF-16", Buffer.from(windowsText, "utf16le")],
  ])("%s with a mark, CRLF and no last newline is clean text", async (_, bytes) => {
    expect((await play(backEnd, "channels", saved(bytes))).stdout).toBe(SAMPLE_OUTPUT);
  });

  test("a legacy code page is named before the program starts", async () => {
    const path = saved(Buffer.from(SAMPLE, "latin1"));
    const { status, stdout, stderr } = await play(backEnd, "channels", path);
    expect(stderr).toMatch(/:3:24: error: .*legacy code page/);
    expect([status, stdout]).toEqual([2, ""]);
  });

  test("blanks that end a text stay, with a warning that a recording does not get", async () => {
    const path = saved("# note \r\nconsole é  \r\nconsole \r\nkey a \r\nconsole b \\x20\r\n");
    const copy = scratchPath();
    const { status, stdout, stderr } = await play(backEnd, "echo", path, "--record", copy);
    expect([status, bytesToText(stdout)]).toEqual([0, "ready\né  \n\nb  \n"]);
    expect(stderr.match(/:\d+:\d+: warning: .*/g)).toEqual([
      expect.stringMatching(/^:2:10:.*\\x20/),
    ]);
    expect(await play(backEnd, "echo", copy)).toEqual({ status, stdout, stderr: "" });
  });

  test("warnings of blanks do not flood", async () => {
    const { stderr } = await play(backEnd, "echo", saved("console a\t\n".repeat(50)));
    expect(stderr.match(/warning: .*/g)?.slice(10)).toEqual([
      "warning: this line ends in blanks too; later ones are not reported",
    ]);
  });

  test("a recording never overwrites its script", async () => {
    const path = saved(SAMPLE);
    expect((await play(backEnd, "channels", path, "--record", path)).status).toBe(2);
    expect(readFileSync(path, "utf8")).toBe(SAMPLE);
  });

  const otherBackEnd = BACK_ENDS.find((other) => other !== backEnd) ?? backEnd;

  test.each(["Ctrl-C", "a runtime error"])("a live run ended by %s replays", async (ending) => {
    const path = scratchPath();
    const clocks = await start(backEnd, "clocks", "--record", path);
    await clocks.stdout.until("b 20\n");
    await clocks.exchange(" spaced \n\0\xff\\n\n", "\\xff");
    await clocks.stdout.until(/\\xff[^]*c 21\n/);
    const live = await (ending === "Ctrl-C" ? clocks.kill("SIGINT") : clocks.finish("fail\n"));
    expect(live.status).toBe(ending === "Ctrl-C" ? "SIGINT" : 1);
    const replay = await play(otherBackEnd, "clocks", path);
    expect([replay.stdout, replay.stderr]).toEqual([live.stdout, live.stderr]);
    // The error is in the first of two clocks that are due together.
    if (ending !== "Ctrl-C") expect(readFileSync(path, "utf8")).toMatch(/ through 2\n$/);
  });
});

const GOOD_LINES = [
  ...[
    "console  a\\u{1F600}\\x41 ",
    "console é😀",
    " # note",
    "",
    "key  Tab ",
    "key  ",
    "key \\xff",
  ],
  ...["port 7070 a", "port 1", "advance 100", "advance 100 through 2", "seed -5"],
];
const PIECES = [
  ...[..." \t\r\n\0\\#-0xu{}é😀\ufeff", "\\x", "\\u{", "d800", "110000", "through"],
  ...["65536", "9223372036854775808", "18446744073709551616"],
];
const ENCODERS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text}`),
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  (text: string) => Buffer.from(text, "latin1"),
  (text: string) => Buffer.from(text, "utf16le"),
];

/** Good lines with a piece put in somewhere, saved in some encoding, perhaps cut short. */
const damagedScripts = fc
  .record({
    lines: fc.array(fc.constantFrom(...GOOD_LINES), { minLength: 1, maxLength: 5 }),
    piece: fc.constantFrom("", ...PIECES),
    at: fc.nat(),
    encode: fc.oneof(fc.constant(ENCODERS[0]), fc.constantFrom(...ENCODERS)),
    cut: fc.constantFrom(0, 0, 1, 2),
  })
  .map(({ lines, piece, at, encode, cut }) => {
    const text = lines.join("\n");
    const place = at % (text.length + 1);
    const bytes = encode(text.slice(0, place) + piece + text.slice(place));
    return bytes.subarray(0, bytes.length - cut);
  });

test.runIf(hasCompiler)(
  "both back ends accept the same scripts, with the same errors and warnings",
  async () => {
    const program = compileText(readFileSync(pathHere("programs/channels.rizz"), "utf8"), 0);
    const statuses = new Set<number>();

    async function expectedOf(path: string, bytes: Buffer) {
      let stderr = "";
      const report = ({ span, severity, message }: Diagnostic) => {
        stderr += `${formatPlace(span)}: ${severity}: ${message}\n`;
      };
      try {
        const { output } = await simulate(program, parseScript(decodeSource(path, bytes), report));
        return { status: 0, stdout: output, stderr };
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        report(error.diagnostic);
        return { status: 2, stdout: "", stderr };
      }
    }

    const property = fc.asyncProperty(damagedScripts, async (bytes) => {
      // Such an `advance` may be valid, and then plays for too long.
      fc.pre(!/advance\s+\d{7}/.test(bytes.toString("latin1").replaceAll("\0", "")));
      const path = saved(bytes);
      const expected = await expectedOf(path, bytes);
      const { status, stdout, stderr } = await play("build", "channels", path);
      expect({ status, stdout: bytesToText(stdout), stderr: bytesToText(stderr) }).toEqual(
        expected,
      );
      statuses.add(expected.status);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
    expect(statuses).toEqual(new Set([0, 2]));
  },
);
