import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Transcoder } from "../../src/events/encoding.js";
import { textToBytes } from "../../src/support/values/bytes.js";
import { BACK_ENDS, hasCompiler, start } from "./back-ends.js";

const TEXT = "é😀\r\n\ufeffਊ\nz";
const utf16 = () => Buffer.from(`\ufeff${TEXT}`, "utf16le");
const utf32 = () =>
  Buffer.from(Uint32Array.from([...`\ufeff${TEXT}`], (each) => each.codePointAt(0) ?? 0).buffer);

/** A name, the bytes of the input, and its clean bytes. */
const INPUTS = [
  ["UTF-8", textToBytes(`\ufeff${TEXT}`), textToBytes(TEXT)],
  ["UTF-16 LE", utf16().toString("latin1"), textToBytes(TEXT)],
  ["UTF-16 BE", utf16().swap16().toString("latin1"), textToBytes(TEXT)],
  ["UTF-32 LE", utf32().toString("latin1"), textToBytes(TEXT)],
  ["UTF-32 BE", utf32().swap32().toString("latin1"), textToBytes(TEXT)],
  ["damaged UTF-16", "\xff\xfe\0\xd8a\0\0\xdcb", textToBytes("\ufffda\ufffd\ufffd")],
  ["a mark alone", "\xff\xfe", ""],
  ["half a mark", "\xef\xbb", "\xef\xbb"],
  ["almost a mark", "\xef\xbb\xbe\xff", "\xef\xbb\xbe\xff"],
];

const echoOf = (clean: string) => `ready\n${clean.replace("\r", "")}${clean === "" ? "" : "\n"}`;

describe.each(INPUTS)("%s", (_, bytes, clean) => {
  test("is converted wherever it is cut", () => {
    for (let cut = 0; cut <= bytes.length; cut++) {
      const transcoder = new Transcoder();
      const first = transcoder.convert(bytes.slice(0, cut), false);
      expect(first + transcoder.convert(bytes.slice(cut), true)).toBe(clean);
    }
  });

  test.runIf(hasCompiler)("reaches an executable a byte at a time", async () => {
    const echo = await start("build", "echo");
    await echo.stdout.until("ready");
    for (const byte of bytes) {
      echo.send(byte);
      await setTimeout(1);
    }
    expect(await echo.finish()).toEqual({ status: 0, stdout: echoOf(clean), stderr: "" });
  });
});

test.each(BACK_ENDS)("marked input gives the lines of the clean file on %s", async (backEnd) => {
  const [, bytes, clean] = INPUTS[1];
  expect((await (await start(backEnd, "echo")).finish(bytes)).stdout).toBe(echoOf(clean));
});
