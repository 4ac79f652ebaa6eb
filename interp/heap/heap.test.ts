import { describe, expect, test } from "vitest";
import { asciiLiteral as text, intLiteral as int, UNSET } from "../../src/ir/build.js";
import type { Literal, Variable } from "../../src/ir/ir.js";
import { atLine, dataShape, define, programOf, run } from "../testing.js";
import type { TestOptions, Writer } from "../testing.js";

const NIL: Literal = { kind: "immediate", shape: dataShape("Nil", 0, []) };
const CONS = dataShape("Cons", 1, ["int", "ref"]);
const PAIR = dataShape("Pair", 0, ["ref", "ref"]);

function runMain(write: (w: Writer) => unknown, options: TestOptions = {}) {
  const main = define("main", [], (w) => {
    write(w);
    return w.return();
  });
  return run(programOf([main]), options);
}

const cons = (w: Writer, head: number): Variable => w.make(CONS, int(head), NIL);

describe("counting", () => {
  test("destroys from a stack, so the last field goes first", async () => {
    const { output, counters } = await runMain(
      (w) => w.count("dec", w.make(PAIR, cons(w, 1), cons(w, 2))),
      { debugMalloc: true },
    );
    expect(output).toBe(
      "alloc: 0 data Cons\nalloc: 1 data Cons\nalloc: 2 data Pair\nfree: 2\nfree: 1\nfree: 0\n",
    );
    expect(counters).toMatchObject({ decs: 3, frees: 3, maxRelease: 3, peakLive: 3 });
  });

  test.each([
    { shared: false, expected: { allocs: 1, reuses: 1 } },
    { shared: true, expected: { allocs: 2, reuses: 0 } },
  ])("reset gives a cell only if it is unique: %o", async ({ shared, expected }) => {
    const { counters, error } = await runMain((w) => {
      const cell = cons(w, 1);
      if (shared) w.count("inc", cell);
      const token = w.let("token", { kind: "reset", cell, shape: CONS });
      w.count("dec", w.reuse(token, CONS, [int(2), NIL]));
      if (shared) w.count("dec", cell);
    });
    expect(error).toBeUndefined();
    expect(counters).toMatchObject(expected);
  });

  test.each([
    { shared: false, expected: { incs: 0, decs: 3 } },
    { shared: true, expected: { incs: 2, decs: 5 } },
  ])("release hands over the kept field: %o", async ({ shared, expected }) => {
    const { counters, error } = await runMain((w) => {
      const pair = w.make(PAIR, cons(w, 1), cons(w, 2));
      if (shared) w.count("inc", pair);
      const second = w.field(pair, PAIR, 1);
      w.count("free", w.release(pair, PAIR, [undefined, second]));
      if (shared) w.count("dec", pair);
      w.count("dec", second);
    });
    expect(error).toBeUndefined();
    expect(counters).toMatchObject(expected);
  });

  test("holes build a list from its head", async () => {
    const { output, error } = await runMain((w) => {
      let hole = w.let("hole", { kind: "holeOpen" });
      for (const head of [1, 2]) {
        const cell = w.make(CONS, int(head), UNSET);
        hole = w.let("hole", { kind: "holeLink", hole, cell, shape: CONS, index: 1 });
      }
      const list = w.let("ref", { kind: "holeClose", hole, value: NIL });
      w.run("int", "write_int", w.field(w.field(list, CONS, 1), CONS, 0));
      w.count("dec", list);
    });
    expect([output, error]).toEqual(["2", undefined]);
  });

  test("a unique string grows in place, and a slice of a slice holds the owner", async () => {
    const { output, error } = await runMain(
      (w) => {
        const whole = w.run(
          "ref",
          "string_append",
          w.run("ref", "string_of_int", int(12)),
          text("34"),
        );
        const slice = w.run("ref", "string_suffix", whole, int(1));
        const inner = w.run("ref", "string_suffix", slice, int(2));
        w.count("dec", whole);
        w.count("dec", slice);
        w.run("int", "write_string", inner);
        w.count("dec", inner);
      },
      { debugMalloc: true },
    );
    expect(error).toBeUndefined();
    expect(output).toBe(
      "alloc: 0 string\nreuse: 0 string\nalloc: 1 slice\nalloc: 2 slice\nfree: 1\n4free: 2\nfree: 0\n",
    );
  });
});

describe("faults", () => {
  test("a use after free names the cell and three places", async () => {
    const { status, error } = await runMain((w) => w.field(w.count("dec", cons(w, 1)), CONS, 0));
    expect(status).toBe(1);
    expect(error).toEqual({
      place: atLine(4),
      message:
        "use after free: cell #0 (data Cons) is no longer live; it was allocated at " +
        "test.rizz:2:1 in main and freed at test.rizz:3:1 in main",
      fault: {
        kind: "use after free",
        cell: { id: 0, allocatedAt: atLine(2), freedAt: atLine(3) },
      },
    });
  });

  test("a leak names the cell that holds the others", async () => {
    const { error, counters } = await runMain((w) => w.make(PAIR, cons(w, 1), NIL));
    expect(error).toMatchObject({ place: atLine(3), fault: { kind: "leak", cell: { id: 1 } } });
    expect(counters.liveAtExit).toBe(2);
  });

  const tokenOf = (w: Writer, cell: Variable): Variable => w.release(cell, CONS, []);
  test.each<[string, string, (w: Writer, cell: Variable) => unknown]>([
    ["a second dec", "double free", (w, cell) => w.count("dec", w.count("dec", cell))],
    ["an inc of a freed cell", "use after free", (w, cell) => w.count("inc", w.count("dec", cell))],
    ["a field held twice", "double free", (w, cell) => w.count("dec", w.make(PAIR, cell, cell))],
    [
      "a read of a token",
      "use after free",
      (w, cell) => [tokenOf(w, cell), w.field(cell, CONS, 0)],
    ],
    ["a dec of a token", "double free", (w, cell) => [tokenOf(w, cell), w.count("dec", cell)]],
    [
      "a token freed twice",
      "double free",
      (w, cell) => w.count("free", w.count("free", tokenOf(w, cell))),
    ],
    ["a forgotten token", "leak", tokenOf],
    ["a projection of another shape", "wrong shape", (w, cell) => w.field(cell, PAIR, 0)],
    [
      "a reuse at another size",
      "wrong shape",
      (w, cell) => w.reuse(tokenOf(w, cell), dataShape("Box", 0, ["int"]), [int(1)]),
    ],
    [
      "a shared cell released as unique",
      "false claim",
      (w, cell) => w.release(w.count("inc", cell), CONS, [], true),
    ],
    [
      "a kept variable that is not the field",
      "false claim",
      (w, cell) => w.release(cell, CONS, [undefined, cons(w, 2)]),
    ],
    [
      "an unchanged field that changes",
      "false claim",
      (w, cell) => w.reuse(tokenOf(w, cell), CONS, [int(2), NIL], [true, true]),
    ],
  ])("%s is a fault: %s", async (_, kind, misuse) => {
    const { error } = await runMain((w) => misuse(w, cons(w, 1)));
    expect(error?.fault).toMatchObject({ kind, cell: { id: 0 } });
  });
});
