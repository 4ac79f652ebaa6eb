/** Small fields in the header: which are packed, and that nothing else changes. */
import { describe, expect, test } from "vitest";
import { scriptOfInput } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { cellBytesOf } from "../../src/ir/memory.js";
import { printProgram } from "../../src/ir/print.js";
import { loadIr } from "../../src/ir/text/load.js";
import { compileProgram, type CompileOptions } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { simulate } from "../../verify/testing/runs.js";
import { agreedRun } from "../constant-time/testing.js";

const SOURCE = `
type Colour = Red | Black
type Suit = Club | Heart | Spade
type Tree = Leaf | Tip(Suit, Float) | Node(Colour, Tree, Int, Bool, Tree)
type Marks = NoMark | Mark(Bool, Marks)
type Counts = NoCount | Count(Int, Counts)

fun grow n =
  if n == 0 then Node(Black, Leaf, 0, true, Tip(Spade, 0.5))
  else Node(if n % 2 == 0 then Red else Black, grow (n - 1), n, n > 1, Tip(Heart, 1.5))

fun blacken tree =
  match tree with
  | Node(_, left, key, marked, right) -> Node(Black, blacken left, key, marked, right)
  | _ -> tree

fun raise tree =
  match tree with
  | Node(colour, left, key, marked, right) -> Node(colour, raise left, key + 1, marked, right)
  | _ -> tree

fun marks n = if n == 0 then NoMark else Mark(n == 1, marks (n - 1))

fun counts xs =
  match xs with
  | NoMark -> NoCount
  | Mark(marked, rest) -> Count(if marked then 1 else 0, counts rest)

fun answer tree n = show (raise (blacken tree)) + show (raise tree) + show (counts (marks n))

fun entry _ =
  let sizes = map_l string_length (mk_sig (wait console)) in
  let _ = console_out_signal_l (map_l (fun n -> answer (grow n) n) sizes) in
  start_event_loop ()`;

const script = scriptOfInput("a\nabc\n");

function compile(options: Partial<CompileOptions> = {}, source = SOURCE) {
  // Fusion would leave no `Mark` to share its cell with a `Count`.
  const disabled = ["fuse-lists", ...(options.disabled ?? [])];
  return compileProgram(typedProgram(source), { level: 2, check: true, ...options, disabled });
}

function widthsIn({ packing = new Map() }: Program) {
  return Object.fromEntries([...packing].map(([{ name }, widths]) => [name, widths]));
}

describe("packing", () => {
  const program = compile();

  test("leaves a red-black node three words, and a shape that shares its cells as it is", () => {
    expect(widthsIn(program)).toEqual({ Node: [1, 0, 0, 1, 0], Tip: [2, 0] });
  });

  test("changes no output and no counter, on either back end", async () => {
    const plain = await simulate(compile({ disabled: ["pack-fields"] }), script);
    const { output, counters } = await agreedRun(program, script);
    expect({ output, counters }).toEqual({ output: plain.output, counters: plain.counters });
    expect(output).toContain("Node(Red, Node(Black, Node(Black, Leaf, 1, true, Tip(Spade, 0.5))");
  });

  test("stops when the header is full", () => {
    const flags = Array.from({ length: 20 }, (_, index) => `n > ${index}`);
    const source = `type Row = End | Row(${flags.map(() => "Bool").join(", ")}, Row)
      fun rows n = if n == 0 then End else Row(${flags.join(", ")}, rows (n - 1))
      fun entry _ = string_length (show (rows (random_int 9)))`;
    expect(widthsIn(compile({}, source)).Row.filter(Boolean)).toHaveLength(15);
  });

  test("makes the cells of a pool smaller", async () => {
    const source = SOURCE.replace(" + show (counts (marks n))", "");
    const pooled = compile({ memory: "constant-time" }, source);
    expect(cellBytesOf(pooled.pool!)).toBe(32);
    expect((await simulate(pooled, script)).counters.liveAtExit).toBe(0);
  });
});

describe("a listing", () => {
  const text = printProgram(compile());
  const load = (listing: string) => loadIr({ path: "a.rcir", text: listing });

  test("keeps the packing", () => {
    expect(text).toContain("shape Tip = data (int, float) tag 1 packed (2, 0)");
    expect(printProgram(load(text))).toBe(text);
  });

  test.each([
    ["tag 1 packed (2, 0)", "tag 1 packed (2)", "a number for each field"],
    ["tag 1 packed (2, 0)", "tag 1 packed (0, 2)", "only an `int` can be packed"],
    ["packed (1, 0, 0, 1, 0)", "packed (9, 0, 0, 7, 0)", "must fit in 16 bits"],
    ["Leaf = data () tag 0", "Leaf = data () tag 20000", "cover the tag of Leaf"],
    ["Mark = data (int, ref) tag 1", "$& packed (1, 0)", "share cells, but differ in size"],
  ])("is refused if `%s` becomes `%s`", (before, after, message) => {
    expect(() => load(text.replace(before, after))).toThrow(message);
  });

  test("makes a false claim if a value does not fit its bits", async () => {
    const narrow = load(text.replace("packed (1, 0, 0, 1, 0)", "packed (1, 0, 1, 1, 0)"));
    const { error } = await simulate(narrow, script);
    expect(error?.message).toBe("false claim: 2 does not fit the bits of field 2 of Node");
  });
});
