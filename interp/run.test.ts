import { expect, test } from "vitest";
import { WorldError } from "../src/events/world.js";
import type { World } from "../src/events/world.js";
import { asciiLiteral as text, intLiteral as int, jump } from "../src/ir/build.js";
import type { Atom, Literal } from "../src/ir/ir.js";
import { createMachine, execute } from "./machine.js";
import { atLine, dataShape, define, programOf, run } from "./testing.js";

const BOX = dataShape("Box", 0, ["ref"]);
const named = (name: string): Literal => ({ kind: "function", name });

const sum = define("sum", ["int"], (w, n) => {
  w.exitUnless(n, w.place, () => w.return(n));
  const rest = w.call("int", "sum", w.run("int", "int_sub", n, int(1)));
  return w.return(w.run("int", "int_add", n, rest));
});

function printing(callee: string, ...args: Atom[]) {
  return define("main", [], (w) =>
    w.return(w.run("int", "write_int", w.call("int", callee, ...args))),
  );
}

test("calls nest millions deep, and the world gets to breathe", async () => {
  let breaths = 0;
  const world = { breathe: async () => void breaths++ };
  const { output } = await run(programOf([sum, printing("sum", int(3_000_000))]), { world });
  expect(output).toBe("4500001500000");
  expect(breaths).toBeGreaterThan(3);
});

test("endless recursion is a stack overflow at main", async () => {
  const { status, error } = await run(programOf([sum, printing("sum", int(-1))]));
  expect([status, error]).toEqual([1, { place: atLine(1), message: "stack overflow" }]);
});

test("tail calls, direct or through a closure, use no stack", async () => {
  const ping = define("ping", ["int"], (w, n) => {
    w.exitUnless(n, w.place, () => w.return(int(7)));
    const args = [w.run("int", "int_sub", n, int(1))];
    return { kind: "tailApply", closure: named("pong"), args, place: w.place };
  });
  const pong = define("pong", ["int"], (w, n) => {
    return { kind: "tailCall", callee: "ping", args: [n], place: w.place };
  });
  const program = programOf([ping, pong, printing("ping", int(100_000))]);
  expect((await run(program, { memoryBudget: 50_000 })).output).toBe("7");
});

test.each([
  ["cells", (cell: Atom) => ({ kind: "construct", shape: BOX, args: [cell] }) as const],
  ["a string", (s: Atom) => ({ kind: "primitive", name: "string_concat", args: [s, s] }) as const],
])("growing %s without end is out of memory at main", async (_, grow) => {
  const main = define("main", [], (w) => {
    const label = w.label([w.variable("value", "ref")]);
    const body = w.block(() => jump(label, [w.let("ref", grow(label.params[0]))], w.place));
    return { kind: "loop", label, args: [text("x")], body, place: w.place };
  });
  const { error } = await run(programOf([main]), { memoryBudget: 10_000_000 });
  expect(error).toEqual({ place: atLine(1), message: "out of memory" });
});

test("arguments move all at once, and a function may have several results", async () => {
  const rotate = define(
    "rotate",
    ["int", "int", "int", "int"],
    (w, again, a, b, c) => {
      w.exitUnless(again, w.place, () => ({ kind: "return", values: [a, b, c], place: w.place }));
      return { kind: "tailCall", callee: "rotate", args: [int(0), c, a, b], place: w.place };
    },
    ["int", "int", "int"],
  );
  const main = define("main", [], (w) => {
    const targets = ["a", "b", "c"].map((name) => w.variable(name, "int"));
    const value = { kind: "call", callee: "rotate", args: [1, 1, 2, 3].map(int) } as const;
    w.emit({ kind: "let", targets, value, place: w.place });
    for (const target of targets) w.run("int", "write_int", target);
    return w.return(int(-2));
  });
  expect(await run(programOf([rotate, main]))).toMatchObject({ output: "312", status: 254 });
});

test("a closure takes too few arguments, or too many", async () => {
  const minus = define("minus", ["int", "int"], (w, a, b) =>
    w.return(w.run("int", "int_sub", a, b)),
  );
  const choose = define("choose", ["int", "int"], (w) => w.return(named("minus")), ["ref"]);
  const main = define("main", [], (w) => {
    const closure = w.let("ref", { kind: "apply", closure: named("choose"), args: [int(0)] });
    return w.return(w.let("int", { kind: "apply", closure, args: [0, 9, 4].map(int) }));
  });
  const { status, counters } = await run(programOf([minus, choose, main]));
  expect([status, counters.allocs, counters.frees]).toEqual([5, 1, 1]);
});

test("globals are traced at the end, then dropped last first and outside maxRelease", async () => {
  const make = define("make", [], (w) => w.return(w.make(BOX, text("\xff"))), ["ref"]);
  const globals = ["a", "b"].map((name) => ({ name, repr: "ref", initialiser: "make" }) as const);
  const program = { ...programOf([make, define("main", [], (w) => w.return())]), globals };
  const { output, counters, snapshots } = await run(program, { debugMalloc: true, traced: true });
  expect(output).toBe("alloc: 0 data Box\nalloc: 1 data Box\nfree: 1\nfree: 0\n");
  expect(counters.maxRelease).toBe(0);
  expect(snapshots[0].cells[1]).toEqual({
    id: 1,
    kind: "data",
    name: "Box",
    tag: 0,
    count: 1,
    fields: ["text \udcff"],
  });
});

test("a failure joins its parts, and skips the clean-up", async () => {
  const main = define("main", [], (w) => {
    w.make(BOX, text(""));
    return { kind: "fail", parts: [text("caf\xc3\xa9 "), int(-3)], place: w.place };
  });
  const { error, counters } = await run(programOf([main]));
  expect([error, counters.liveAtExit]).toEqual([{ place: atLine(3), message: "café -3" }, 1]);
});

test("a failure of the world is a runtime error at the instruction, thrown or promised", async () => {
  const main = define("main", [], (w) => w.return(w.run("ref", "open_port", int(80))));
  const refuse = (): never => {
    throw new WorldError("port 80 is in use");
  };
  for (const open of [refuse, async () => refuse()]) {
    const { error } = await run(programOf([main]), { world: { open } });
    expect(error).toEqual({ place: atLine(2), message: "port 80 is in use" });
  }
});

test("the machine stops after any instruction, and tells an observer of each count", () => {
  const main = define("main", [], (w) => {
    w.count("dec", w.count("dec", w.count("inc", w.make(BOX, text("")))));
    return w.return();
  });
  const seen: string[] = [];
  const state = createMachine(programOf([main]), { seed: 0n } as World, {
    observer: (operation, cell, { op }) =>
      seen.push(`${op?.node?.place.line} ${operation} ${cell.count}`),
  });
  const lines: number[] = [];
  while (state.status === undefined) {
    if (state.op?.node !== undefined) lines.push(state.op.node.place.line);
    execute(state, 1);
  }
  expect(lines).toEqual([2, 3, 4, 5, 6]);
  expect(state.instructions).toBe(5);
  expect(seen).toEqual(["2 alloc 1", "3 inc 2", "4 dec 1", "5 dec 0", "5 free 0"]);
});

test("a string built a byte at a time costs about its length, and is read back by suffixes", async () => {
  const size = 300_000;
  const grow = define("grow", ["int", "ref"], (w, n, s) => {
    w.exitUnless(n, w.place, () => ({
      kind: "tailCall",
      callee: "walk",
      args: [n, s],
      place: w.place,
    }));
    const args = [w.run("int", "int_sub", n, int(1)), w.run("ref", "string_append", s, text("x"))];
    return { kind: "tailCall", callee: "grow", args, place: w.place };
  });
  const walk = define("walk", ["int", "ref"], (w, n, s) => {
    w.exitUnless(w.run("int", "string_size", s), w.place, () => w.return(n));
    const args = [w.run("int", "int_add", n, int(1)), w.run("ref", "string_suffix", s, int(1))];
    w.count("dec", s);
    return { kind: "tailCall", callee: "walk", args, place: w.place };
  });
  const program = programOf([grow, walk, printing("grow", int(size), text(""))]);
  const { output, error, counters } = await run(program, { memoryBudget: 3 * size });
  expect([output, error]).toEqual([String(size), undefined]);
  expect(counters).toMatchObject({ reuses: size - 1, peakLive: 3 });
});
