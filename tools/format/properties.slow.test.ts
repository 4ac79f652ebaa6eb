import fc from "fast-check";
import { expect, test } from "vitest";
import { lex, type Token } from "../../grammar/lexer.js";
import { parseFile } from "../../src/syntax/parse.js";
import { standardLibrary } from "../../src/types/testing.js";
import { filesOf, generateCase } from "../../verify/generator/index.js";
import { formatSource } from "./index.js";

const library = standardLibrary();

const FILLERS = [
  ...["\n", "\n\n\n", "\t"],
  ...[" // #\n", "\n// #\n", "\n\n// #\n\n", " /// #\n", "\n/// #\n"],
  ...[" /* # */", " /* # */\n", "\n/* #\n  more */ ", ` /* # ${"long ".repeat(15)}*/ `],
];

/** The trees and docs without their offsets, and each comment with its place among the tokens. */
function meaningOf(text: string) {
  const { imports, declarations, comments, diagnostics } = parseFile({ path: "a.rizz", text });
  expect(diagnostics).toEqual([]);
  const trees = [...imports, ...declarations].map(({ tree, doc }) => ({ tree, doc }));
  return {
    trees: JSON.stringify(trees, (key, value) => (/^(start|end)$/.test(key) ? undefined : value)),
    comments: comments.map((each) => [each.tokenIndex, each.text]),
  };
}

/** A string's holes cannot hold the end of a line. */
function outsideStrings(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ type }) => {
    const isOutside = depth === 0;
    depth += Number(type === "stringStart") - Number(type === "stringEnd");
    return isOutside;
  });
}

function withFillers(text: string, fillers: [number, string][]): string {
  const starts = [...outsideStrings(lex(text).tokens).map(({ start }) => start), text.length];
  return fillers
    .map(([place, filler]) => ({ at: starts[place % starts.length], filler }))
    .sort((one, other) => other.at - one.at)
    .reduce(
      (whole, { at, filler }, index) =>
        whole.slice(0, at) + filler.replace("#", `c${index}`) + whole.slice(at),
      text,
    );
}

test("generated programs with comments anywhere keep their meaning, and settle at once", () => {
  const place = fc.noBias(fc.nat());
  const fillers = fc.array(fc.tuple(place, fc.constantFrom(...FILLERS)), {
    maxLength: 300,
    size: "max",
  });
  const property = fc.property(fc.noShrink(fc.nat(100_000)), fillers, (seed, chosen) => {
    for (const { path, text: plain } of filesOf(generateCase(seed, library, { modules: true }))) {
      const text = withFillers(plain, chosen);
      const once = formatSource({ path, text });
      expect(once).not.toHaveProperty("errors");
      expect(meaningOf(once.text)).toEqual(meaningOf(text));
      expect(formatSource({ path, text: once.text })).toEqual(once);
      expect(once.text).not.toMatch(/[ \t]\n|\n\n\n/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30, endOnFailure: true });
}, 300_000);
