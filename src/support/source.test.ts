import { describe, expect, test } from "vitest";
import { CompileError } from "./diagnostics/diagnostic.js";
import { decodeSource } from "./source.js";

const TEXT = 'let a = "blåbær 😀"\nlet b = 2';
const utf16 = (text: string) => Buffer.from(text, "utf16le");

function refusal(bytes: Uint8Array) {
  try {
    decodeSource("a.rizz", bytes);
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostic;
  }
  throw new Error("the bytes were not refused");
}

describe("decodeSource", () => {
  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["a byte-order mark", Buffer.from(`\uFEFF${TEXT}`)],
    ["CRLF", Buffer.from(TEXT.replace("\n", "\r\n"))],
    ["CR", Buffer.from(TEXT.replace("\n", "\r"))],
    ["UTF-16LE", utf16(`\uFEFF${TEXT.replace("\n", "\r\n")}`)],
    ["UTF-16BE", utf16(`\uFEFF${TEXT}`).swap16()],
  ])("reads %s as clean text", (_, bytes) => {
    expect(decodeSource("a.rizz", bytes)).toEqual({ path: "a.rizz", text: TEXT });
  });

  test("reads no bytes as no text", () => {
    expect(decodeSource("a.rizz", new Uint8Array()).text).toBe("");
  });

  test("names a legacy code page at its first byte", () => {
    const bytes = Buffer.concat([Buffer.from("// é\r\n// 😀 bl"), Buffer.from("åb", "latin1")]);
    const { message, span } = refusal(bytes);
    expect(message).toMatch(/not valid UTF-8.*Windows-1252/);
    expect([span.line, span.column]).toEqual([2, 8]);
  });

  test.each([
    [/UTF-16 without a byte-order mark/, utf16(TEXT)],
    [/UTF-32/, Uint8Array.of(0xff, 0xfe, 0, 0, 97, 0, 0, 0)],
    [/UTF-16 but is damaged/, utf16("\uFEFFab").subarray(0, 5)],
    [/binary data/, Uint8Array.of(0x7f, 69, 76, 70, 0, 0xc0, 0)],
    [/not valid UTF-8/, Buffer.from("a😀").subarray(0, 3)],
  ])("refuses with %s", (message, bytes) => {
    expect(refusal(bytes).message).toMatch(message);
  });
});
