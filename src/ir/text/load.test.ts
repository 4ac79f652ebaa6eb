import { describe, expect, it } from "vitest";
import { CompileError } from "../../support/diagnostics/diagnostic.js";
import { printProgram } from "../print.js";
import { loadIr } from "./load.js";

const PROGRAM = `rcir 2
main start

shape Cons = data (ref, ref) tag 1
shape Nil = data () tag 0

constant %0 = Cons ("a, (b) // \\"c\\"\\n\\udcff", Nil)

fun first<Int,Int> (borrowed xs.0): ref {
  case xs.0
  | Cons {
    let x.1 = proj Cons[0] xs.0
    inc x.1
    ret x.1
  }
  | _ (Nil) {
    fail ("empty", -1)
  }
}

library fun start (): int {
  let t.0: float = float_add (-0.0, 1e+21)
  let xs.1 = ctor Cons ("b", %0)
  let x.2 = call first<Int,Int> (xs.1)
  dec xs.1
  dec x.2
  ret 0
}
`;

function load(text: string, unchecked = false) {
  return loadIr({ path: "a.rcir", text }, { unchecked });
}

function errorIn(text: string, unchecked = false) {
  try {
    load(text, unchecked);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const { span, message, hint } = error.diagnostic;
    return `${span.line}: ${message}${hint ? `; ${hint}` : ""}`;
  }
  return undefined;
}

describe("loadIr", () => {
  it("reads what is printed, ignoring comments and indentation", () => {
    const edited = PROGRAM.replace("    inc x.1", "// why\ninc x.1 // so");
    expect(printProgram(load(edited))).toBe(PROGRAM);
  });

  it.each([
    ["rcir 2\n", "", /^1: this is not a whole program.*--all/],
    ["rcir 2", "rcir 3", /^1: only versions 1 and 2/],
    ["rcir 2", "rcir 2\nchannel prot (int): string", /^2: .*`prot`.*`port`/],
    ["rcir 2", "rcir 2\ncall send (int): unit", /^2: .*`\(handle, string\): unit`/],
    ["main start", "", /no `main` line/],
    ["main start", "main first<Int,Int>", /^2: .* must take nothing and give one `int`/],
    ["inc x.1", "inc x.7", /^13: there is no variable `x.7`; did you mean `x.1`/],
    ["inc x.1", "inc", /^13: the line ends where a variable/],
    ["inc x.1", "icn x.1", /^13: there is no instruction `icn`; did you mean `inc`/],
    ["Cons[0]", "Cons[2]", /^12: `Cons` has 2 fields/],
    ["call first<Int,Int>", "call frist<Int,Int>", /^24: there is no function.*did you mean/],
    ["float_add", "float_ad", /^22: there is no operation.*`float_add`/],
    ["-0.0", "0", /^22: 0 is int, where float belongs/],
    ["ret 0", "ret 9223372036854775808", /^27: this does not fit in 64 bits/],
    ["  ret 0\n", "", /^27: this block has no end/],
    ["ret 0\n}", "ret 0", /^21: this block is never closed/],
    ["ret 0", "ret 0\ndec x.2", /^28: the block ends on line 27/],
    ["(Nil) {", "(Cons) {", /^16: tag 1 is already taken/],
    ['"b"', '"b', /^23: this string is not closed/],
    ['"b"', "&first<Int,Int>", /^23: .* cannot be used as a value/],
  ])("rejects %j replaced by %j, even unchecked", (from, to, message) => {
    expect(errorIn(PROGRAM.replace(from, to), true)).toMatch(message);
  });

  it("gives the account of a variable whose counts do not balance", () => {
    const missing = PROGRAM.replace("    inc x.1\n", "");
    expect(errorIn(missing)).toMatch(
      /^13: x.1 is consumed.*read from xs.0 on line 12 \(0\).*owns 0/,
    );
    const extra = PROGRAM.replace("dec xs.1", "inc xs.1\ndec xs.1");
    expect(errorIn(extra)).toMatch(
      /leaks.*made on line 23 \(\+1\), incremented .* dropped .*owns 1/,
    );
    expect(errorIn(missing, true)).toBeUndefined();
  });

  it("answers every truncation and every lost word with a program or a diagnostic", () => {
    const damaged = [...PROGRAM.matchAll(/\S+/g)].flatMap(({ index, 0: word }) => [
      PROGRAM.slice(0, index + 1),
      PROGRAM.slice(0, index) + PROGRAM.slice(index + word.length),
    ]);
    const rejected = damaged.filter((text) => errorIn(text) !== undefined);
    expect(rejected.length).toBeGreaterThan(damaged.length * 0.9);
  });
});
