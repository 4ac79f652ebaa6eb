import { describe, expect, test } from "vitest";
import { parseIr } from "../text/parse.js";
import { checkCounts } from "./counts.js";
import { checkStructure } from "./structure.js";

const DECLARATIONS = `rcir 1
main main
shape Nil = data () tag 0
shape Cons = data (ref, ref) tag 1
fun main (): int {
  ret 0
}
fun keep (xs.0): ref {
  ret xs.0
}
fun look (borrowed xs.0): int {
  ret 0
}
fun both (borrowed a.0, b.1): ref {
  ret b.1
}
`;

/** Checks a function of an owned `xs.0`, a borrowed `ys.1` and an int `n.2`; `;` ends a line. */
function check(body) {
  const fn = `fun f (xs.0, borrowed ys.1, n.2: int): ref {\n${body.replaceAll(";", "\n")}\n}\n`;
  const program = parseIr({ path: "test.rcir", text: DECLARATIONS + fn });
  checkStructure(program);
  checkCounts(program);
}

const FIELDS = "let x.3 = proj Cons[0] xs.0; let r.4 = proj Cons[1] xs.0";

describe("accepts", () => {
  test.each([
    ["a move", "ret xs.0"],
    ["a borrowed value that is paid for", "dec xs.0; inc ys.1; ret ys.1"],
    [
      "a field that is read while its cell lives",
      `${FIELDS}; let t.5: int = call look (x.3); ret xs.0`,
    ],
    [
      "a release and a reuse",
      `${FIELDS}; let t.5: token = release xs.0 as Cons (x.3, r.4); let c.6 = reuse t.5 in Cons (r.4, x.3); ret c.6`,
    ],
    ["a runtime error that cleans nothing up", `fail ("no")`],
    [
      "a loop that hands its value round",
      "loop @0 (a.3) from (xs.0) {; switch n.2; | 0 {; ret a.3; }; | _ {; jump @0 (a.3); }; }",
    ],
  ])("%s", (_, body) => {
    expect(() => check(body)).not.toThrow();
  });
});

describe("rejects", () => {
  test.each([
    ["a leak", "ret Nil", /xs.0 is still owned/],
    [
      "a leak on one path",
      "switch n.2; | 0 {; ret Nil; }; | _ {; ret xs.0; }",
      /xs.0 is still owned/,
    ],
    ["a doubled dec", "dec xs.0; dec xs.0; ret Nil", /xs.0 is consumed, but/],
    ["a spare inc", "inc xs.0; ret xs.0", /xs.0 is still owned/],
    [
      "a missing inc of a value used twice",
      "let c.3 = ctor Cons (xs.0, xs.0); ret c.3",
      /xs.0 is consumed, but/,
    ],
    ["a missing inc of a field", `${FIELDS}; dec xs.0; ret x.3`, /x.3 is consumed, but/],
    ["a dec of a borrowed parameter", "dec ys.1; ret xs.0", /ys.1 is consumed, but/],
    [
      "an inc of a field after its cell's dec",
      `${FIELDS}; dec xs.0; inc x.3; ret x.3`,
      /x.3 is used, but/,
    ],
    [
      "a read after a move",
      "let a.3 = call keep (xs.0); let x.4 = proj Cons[0] xs.0; ret a.3",
      /xs.0 is used, but/,
    ],
    [
      "one reference both lent and given",
      "let a.3 = call both (xs.0, xs.0); ret a.3",
      /xs.0 is used, but/,
    ],
    [
      "a tail call that lends an owned value",
      "inc ys.1; tail call both (xs.0, ys.1)",
      /xs.0 is still owned/,
    ],
    ["a token that is lost", "let t.3: token = reset Cons xs.0; ret Nil", /t.3 is still owned/],
    [
      "a token that is used twice",
      "let t.3: token = reset Cons xs.0; free t.3; let c.4 = reuse t.3 in Cons (Nil, Nil); ret c.4",
      /t.3 is consumed, but/,
    ],
    [
      "a release that keeps the wrong field",
      `${FIELDS}; release xs.0 as Cons (r.4, _); ret r.4`,
      /r.4 is not field 0/,
    ],
    [
      "paths that meet with different counts",
      "join @0 () {; switch n.2; | 0 {; inc xs.0; jump @0 (); }; | _ {; jump @0 (); }; }; ret xs.0",
      /xs.0 has 1 owned references here, but 2/,
    ],
    [
      "a loop that drops a value each round",
      "loop @0 () from () {; dec xs.0; jump @0 (); }",
      /xs.0 has 0 owned/,
    ],
    [
      "a short-lived value lent to a label",
      "join @0 (borrowed a.3) {; jump @0 (xs.0); }; ret xs.0",
      /xs.0 is lent/,
    ],
    ["a hole that is never closed", "let h.3: hole = hole_open; ret xs.0", /h.3 is still owned/],
    ["a count on a scalar", "inc n.2; ret xs.0", /n.2 is int, where ref belongs/],
    ["a call with too few arguments", "tail call both (ys.1)", /1 values where 2 belong/],
    [
      "a closure of a function that borrows",
      "dec xs.0; ret &look",
      /`look` cannot be used as a value/,
    ],
    [
      "a variable outside its scope",
      "join @0 () {; let a.3 = call keep (xs.0); jump @0 (); }; ret a.3",
      /a\.3/,
    ],
  ])("%s", (_, body, problem) => {
    expect(() => check(body)).toThrow(problem);
  });
});
