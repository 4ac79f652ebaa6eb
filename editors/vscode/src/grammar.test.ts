import { readFileSync } from "node:fs";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import { expect, test } from "vitest";
import { RESERVED_WORDS } from "../../../grammar/lexer.js";

const PATH = "syntaxes/rizzo.tmLanguage.json";

await loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
const grammar = await new Registry({
  onigLib: Promise.resolve({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  }),
  loadGrammar: async () => parseRawGrammar(readFileSync(PATH, "utf8"), PATH),
}).loadGrammar("source.rizzo");

function scopesOf(line: string): string[] {
  return grammar!
    .tokenizeLine(line, INITIAL)
    .tokens.filter(({ scopes }) => scopes.length > 1)
    .map(
      ({ startIndex, endIndex, scopes }) => `${line.slice(startIndex, endIndex)} ${scopes.at(-1)}`,
    );
}

test.each(RESERVED_WORDS)("%s is a keyword, but not as part of a name", (word) => {
  expect(scopesOf(word)).toEqual([expect.stringMatching(/ (keyword|storage|constant)\./)]);
  for (const name of [`${word}'`, `${word}_1`, `a_${word}`]) {
    expect(scopesOf(name)).toEqual([`${name} variable.other.rizzo`]);
  }
});

test.each([
  ["fun size tree = 1", "size entity.name.function"],
  ["let f = fun x -> x", "x variable.other"],
  ["loop i = 0 in", "loop keyword.control.loop"],
  ["loop i == 0", "loop variable.other"],
  ["} fold add 0", "fold keyword.control.loop"],
  ["List 'a", "'a entity.name.type.parameter"],
  ["0xFF_FF", "0xFF_FF constant.numeric"],
  ["x >> f", ">> keyword.operator"],
  ['"a \\(f (x) 1) b"', "1 constant.numeric"],
  ['"a \\(f (x) ")") b"', " b string.quoted.double"],
  ['import "a" as B exposing (c)', "exposing keyword.control.import"],
  ["f import as", "import variable.other"],
  ["type alias A = Int", "alias storage.type"],
  ["@in_place", "@in_place storage.modifier"],
  ["2.5e-7", "2.5e-7 constant.numeric"],
  ['"é // \\u{1F600}"', "\\u{1F600} constant.character.escape"],
  ['/// "text"', '/// "text" comment.line.documentation'],
])("%s has %s", (line, scope) => expect(scopesOf(line)).toContain(`${scope}.rizzo`));
