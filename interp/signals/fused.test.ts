import { expect, test } from "vitest";
import { intLiteral as int } from "../../src/ir/build.js";
import type { Atom, FusedShape, Literal, SignalShape, Variable } from "../../src/ir/ir.js";
import { ALL_MODES, define, programOf, run } from "../testing.js";
import type { Writer } from "../testing.js";

const CONSOLE: Literal = { kind: "channel", name: "console" };
const KEYBOARD: Literal = { kind: "channel", name: "keyboard" };
const SIGNAL: SignalShape = { kind: "signal", name: "Signal", tag: 0, fields: ["int", "ref"] };

/** Counts the ticks of its source, a channel or a signal. */
const COUNTER: FusedShape = {
  kind: "fused",
  name: "counter",
  tag: 0,
  fields: ["ref", "int"],
  sources: 1,
  yields: "ref",
  advance: "advance",
  update: "update",
};

/** Consumes a counter, and gives the next count with the counter that follows. */
function tick(w: Writer, cell: Variable, nextSource?: Atom): [Variable, Variable] {
  const source = w.field(cell, COUNTER, 0);
  const count = w.run("int", "int_add", w.field(cell, COUNTER, 1), int(1));
  const token = w.release(cell, COUNTER, [source, undefined]);
  w.count("dec", w.run("ref", "later_advance", w.count("inc", source)));
  return [count, w.reuse(token, COUNTER, [nextSource ?? source, count], [!nextSource, false])];
}

const advance = define(
  "advance",
  ["ref"],
  (w, cell) => w.return(w.make(SIGNAL, ...tick(w, cell))),
  ["ref"],
);
const show = define("show", ["int"], (w, head) => w.return(w.run("int", "write_int", head)));

function updateWith(nextSource?: Atom) {
  return define("update", ["ref"], (w, cell) =>
    w.return(w.run("int", "update_signal_steady", ...tick(w, cell, nextSource))),
  );
}

function showing(signals: (w: Writer) => Variable[]) {
  return define("main", [], (w) => {
    for (const signal of signals(w)) {
      w.run("int", "output_to_console", signal, { kind: "function", name: "show" }, int(0));
    }
    return w.return(w.run("int", "event_loop"));
  });
}

const counting = (w: Writer, source: Atom, from = 0): Variable =>
  w.make(SIGNAL, int(from), w.make(COUNTER, source, int(from)));

test.each(ALL_MODES)("a unique fused tail updates its signal in place: %o", async (mode) => {
  const main = showing((w) => [counting(w, KEYBOARD), counting(w, counting(w, CONSOLE), 10)]);
  const program = programOf([advance, updateWith(), show, main], mode);
  const { output, error, counters } = await run(program, { events: ["", "", ""] });
  expect([output, error]).toEqual(["11\n12\n13\n", undefined]);
  expect(counters).toMatchObject({
    allocs: 6,
    reuses: 6,
    signalsCreated: 3,
    signalsVisited: mode.reachOnly ? 6 : 9,
  });
});

test.each(ALL_MODES)(
  "a shared fused tail is advanced, once if laters are shared: %o",
  async (mode) => {
    const main = showing((w) => {
      const tail = w.count("inc", w.make(COUNTER, CONSOLE, int(0)));
      return [w.make(SIGNAL, int(0), tail), w.make(SIGNAL, int(0), tail)];
    });
    const program = programOf([advance, updateWith(), show, main], mode);
    const { output, error, snapshots } = await run(program, { events: ["a", "b"], traced: true });
    expect([output, error]).toEqual(["1\n1\n2\n2\n", undefined]);
    const kinds = snapshots[1].cells.map((cell) => cell.kind);
    const counters = kinds.filter((kind) => kind === "fused");
    const indirections = kinds.filter((kind) => kind === "indirection");
    expect(counters).toHaveLength(mode.shareLaters ? 1 : 2);
    expect(indirections).toHaveLength(mode.shareLaters && mode.indirections ? 2 : 0);
  },
);

test.each(ALL_MODES)("a steady update must keep its sources: %o", async (mode) => {
  const main = showing((w) => [counting(w, CONSOLE)]);
  const program = programOf([advance, updateWith(KEYBOARD), show, main], mode);
  const { error } = await run(program, { events: ["a"] });
  expect(error?.fault?.kind).toBe("false claim");
  expect(error?.message).toContain("its sources change");
});
