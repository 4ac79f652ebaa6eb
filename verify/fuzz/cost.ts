/** Bounds on what a correct result may cost: the memory work of `-O2`, and the size of the C. */
import { emitProgram } from "../../cbackend/emit/program.js";
import type { Cell } from "../../interp/model.js";
import type { Program } from "../../src/ir/ir.js";
import { pruneProgram } from "../../src/lower/prune/index.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { Caught } from "./finding.js";

export interface Cost {
  allocations: number;
  /** What went into new strings and arrays. One allocation may copy any amount. */
  bytesCopied: number;
}

/** A measure may be `factor` times its baseline, and `allowance` more. */
interface Bound {
  readonly factor: number;
  readonly allowance: number;
}

const ALLOCATIONS: Bound = { factor: 1.25, allowance: 100 };
const BYTES_COPIED: Bound = { factor: 2, allowance: 10_000 };
/** Lines of C, against characters of source. It leaves room for `src/optimise/budget.ts`. */
const C_LINES: Bound = { factor: 3, allowance: 25_000 };

const ELEMENT_BYTES = 8;

function limitFor(baseline: number, { factor, allowance }: Bound): number {
  return Math.floor(baseline * factor) + allowance;
}

/** Of a cell that has just been made. A slice shares its bytes. */
export function bytesCopiedInto({ layout, text, fields }: Cell): number {
  if (layout.kind === "string") return text.length;
  return layout.kind === "array" ? fields.length * ELEMENT_BYTES : 0;
}

function requireWithin(bound: Bound, measure: string, optimised: number, plain: number): void {
  const limit = limitFor(plain, bound);
  if (optimised <= limit) return;
  const description = `${optimised} ${measure} at -O2 and ${plain} at -O0, which allows ${limit}`;
  throw new Caught("cost bound", measure, description);
}

/** Throws `Caught` if optimising made the run much dearer. */
export function compareCosts(optimised: Cost, plain: Cost): void {
  requireWithin(ALLOCATIONS, "allocations", optimised.allocations, plain.allocations);
  requireWithin(BYTES_COPIED, "bytes copied", optimised.bytesCopied, plain.bytesCopied);
}

/** The characters of the definitions that the program reaches, the library's included. */
export function sourceSizeOf(typed: TypedProgram): number {
  const spans = pruneProgram(typed).definitions.map(({ value }) => value.span);
  return spans.reduce((size, { start, end }) => size + end - start, 0);
}

/** Throws `Caught` if the program's C, less the runtime, is out of proportion to its source. */
export function checkSizeOfC(program: Program, sourceSize: number): void {
  const lines = emitProgram(program, {}).split("\n").length;
  const limit = limitFor(sourceSize, C_LINES);
  if (lines <= limit) return;
  const description = `${lines} lines of C from ${sourceSize} characters of source, which allow ${limit}`;
  throw new Caught("size bound", "lines of C", description);
}
