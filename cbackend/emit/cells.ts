/** The forms that make, empty, reuse and count cells. */
import { valueReprOf } from "../../src/ir/build.js";
import type { Atom, Count, Release, Reuse, Shape, Variable } from "../../src/ir/ir.js";
import { notesOnField } from "../../src/ir/notes.js";
import type { FunctionContext } from "./context.js";
import { captureSlotsOf, countRefs, holdsCell } from "./layout.js";
import { headerVaries, writeInheritance } from "./reactivity.js";
import { call, declaration, field, variableName } from "./syntax.js";

const SLOTS_IN_A_MASK = 32;

function increment(context: FunctionContext, variable: Variable): string {
  return `rz_inc${context.isCell(variable) ? "_cell" : ""}(${variableName(variable)});`;
}

function drop(value: string, isCell: boolean, destroyer: string | undefined): string {
  const name = isCell ? "rz_dec_cell" : "rz_dec";
  return destroyer ? `${name}_with(${value}, ${destroyer});` : `${name}(${value});`;
}

function wordsOf({ unit }: FunctionContext, shape: Shape): number {
  return unit.layouts.of(shape).stored.length;
}

export function writeCount(context: FunctionContext, { kind, variable }: Count): void {
  if (context.isImmediate(variable)) return;
  if (kind === "inc") return context.out.line(increment(context, variable));
  if (kind === "dec") {
    if (context.inLine === "none") {
      return context.out.line(`rz_heap_drop(${variableName(variable)});`);
    }
    const destroyer = context.unit.destroyers.of(variable.family);
    return context.out.line(drop(variableName(variable), context.isCell(variable), destroyer));
  }
  const token = variableName(variable);
  const { shape, isFull } = context.tokens.get(variable) ?? { isFull: false };
  const words = shape && shape.kind !== "signal" ? wordsOf(context, shape) : `RZ_WORDS(${token})`;
  const discard = `rz_discard(${token}, ${words});`;
  context.out.line(isFull ? discard : `if (${token} != NULL) ${discard}`);
}

/** The slots of the kept fields as bits, unless the cell has too many references for that. */
function keptMask(
  { unit }: FunctionContext,
  { shape, kept }: Omit<Release, "place">,
): string | undefined {
  if (countRefs(shape.fields) > SLOTS_IN_A_MASK) return undefined;
  const bits = unit.layouts.of(shape).slots.map((slot, index) => (kept[index] ? 2 ** slot! : 0));
  return `${bits.reduce((sum, bit) => sum + bit, 0)}u`;
}

function releaseOfShared(context: FunctionContext, release: Omit<Release, "place">): string[] {
  const cell = variableName(release.cell);
  const kept = release.kept.filter((variable) => variable !== undefined);
  const mask = context.inLine !== "all" && kept.length > 0 ? keptMask(context, release) : undefined;
  if (mask) return [`rz_heap_release_shared(${cell}, ${mask});`];
  return [...kept.map((variable) => increment(context, variable)), `rz_dec_shared(${cell});`];
}

function dropsOfFields(context: FunctionContext, release: Omit<Release, "place">): string[] {
  const { shape, kept } = release;
  return shape.fields.flatMap((repr, index) => {
    if (repr !== "ref" || kept[index]) return [];
    const value = context.unit.layouts.of(shape).read(variableName(release.cell), index);
    const destroyer = context.unit.destroyers.of(notesOnField(shape, index).family);
    return [drop(value, holdsCell(shape, index), destroyer)];
  });
}

/** The token is set in each branch, so that the C compiler can join them to those of its reuse. */
export function writeRelease(context: FunctionContext, release: Omit<Release, "place">): void {
  const { shape, token } = release;
  const cell = variableName(release.cell);
  if (token) context.tokens.set(token, { shape, isFull: release.unique });
  const mask =
    context.inLine === "none" && !release.unique ? keptMask(context, release) : undefined;
  if (mask) {
    const start = token ? `${declaration(token)} = rz_heap_empty` : "rz_heap_release";
    return context.out.line(`${start}(${cell}, ${mask});`);
  }
  const whenUnique = dropsOfFields(context, release);
  if (token) {
    context.out.line(`${declaration(token)} = NULL;`);
    whenUnique.push(`${variableName(token)} = rz_token(${cell});`);
  } else {
    whenUnique.push(`rz_discard(${cell}, ${wordsOf(context, shape)});`);
  }
  // Code that reuses a cell is laid out for the case that it can.
  const isUnique = token ? `RZ_LIKELY(RZ_IS_UNIQUE(${cell}))` : `RZ_IS_UNIQUE(${cell})`;
  if (release.unique) whenUnique.forEach((text) => context.out.line(text));
  else context.out.ifElse(isUnique, whenUnique, releaseOfShared(context, release));
}

export function writeReset(
  context: FunctionContext,
  token: Variable,
  cell: Variable,
  shape: Shape,
): void {
  if (shape.kind === "signal") {
    context.out.line(`${declaration(token)} = rz_signal_reset(${variableName(cell)});`);
  } else {
    writeRelease(context, { kind: "release", cell, shape, kept: [], token, unique: false });
  }
}

/** A statement for each field that has a slot. */
function stores(
  context: FunctionContext,
  target: Variable,
  slots: readonly (number | undefined)[],
  args: readonly Atom[],
): string[] {
  return slots.flatMap((slot, index) => {
    if (slot === undefined) return [];
    const place = field(variableName(target), slot, valueReprOf(args[index]));
    return [`${place} = ${context.atoms.owned(args[index])};`];
  });
}

/** The statement that stores all the packed fields, if there are any. */
function packedStores(
  { atoms, unit }: FunctionContext,
  target: Variable,
  { shape, args }: Pick<Reuse, "shape" | "args">,
): string[] {
  const bits = unit.layouts.of(shape).packedBits((index) => atoms.read(args[index]));
  return bits ? [`${variableName(target)}->info = ${unit.shapes.get(shape).info} | ${bits};`] : [];
}

function writeSignal(
  context: FunctionContext,
  target: Variable,
  token: string,
  { shape, args }: Pick<Reuse, "shape" | "args">,
): void {
  const { atoms, unit } = context;
  const operands = [atoms.ownedWord(args[0]), atoms.owned(args[1])];
  const isState = shape.kind === "signal" && shape.holdsState && unit.program.stepMode.dropHeads;
  const make = isState ? "rz_stale_make_signal" : "rz_signal_make";
  const signal = call(make, [token, `&${unit.shapes.get(shape).name}`, ...operands]);
  context.out.line(`${declaration(target)} = ${signal};`);
}

export function writeConstruct(
  context: FunctionContext,
  target: Variable,
  shape: Shape,
  args: readonly Atom[],
): void {
  const { out, unit } = context;
  context.learnCell(target);
  if (shape.kind === "signal") return writeSignal(context, target, "NULL", { shape, args });
  const allocate = context.inLine === "none" ? "rz_heap_alloc" : "rz_alloc";
  out.line(`${declaration(target)} = ${allocate}(&${unit.shapes.get(shape).name});`);
  packedStores(context, target, { shape, args }).forEach((text) => out.line(text));
  stores(context, target, unit.layouts.of(shape).slots, args).forEach((text) => out.line(text));
  writeInheritance(context, variableName(target), args, shape);
}

export function writeClosure(
  context: FunctionContext,
  target: Variable,
  callee: string,
  args: readonly Atom[],
): void {
  const { out, unit } = context;
  const { name: code, info } = unit.closures.code(unit.callees.get(callee), args.length);
  context.learnCell(target);
  out.line(`${declaration(target)} = rz_alloc_with_info(&${code}.shape, ${info});`);
  out.line(`RZ_FIELDS(${variableName(target)})[0].pointer = RZ_CODE_FIELD(&${code});`);
  const slots = captureSlotsOf(args.map(valueReprOf));
  stores(context, target, slots, args).forEach((text) => out.line(text));
  writeInheritance(context, variableName(target), args);
}

/**
 * The stores that a reused cell needs, and those that only a new one does. A store is skipped only
 * where the field is known to be in the same place in the old cell.
 */
function storesOfReuse(
  context: FunctionContext,
  target: Variable,
  reuse: Reuse,
  old: { readonly shape?: Shape; readonly hasHeader: boolean },
): { needed: string[]; skipped: string[] } {
  const { layouts } = context.unit;
  const { slots } = layouts.of(reuse.shape);
  const oldSlots = old.shape ? layouts.of(old.shape).slots : [];
  const isThere = slots.map((slot, index) => {
    const needsOwning = reuse.args[index].kind !== "variable";
    return reuse.unchanged[index] && !needsOwning && oldSlots[index] === slot;
  });
  const keepsHeader = old.hasHeader && slots.every((slot, at) => slot !== undefined || isThere[at]);
  const storesWhere = (isSkipped: boolean): string[] => {
    const chosen = slots.map((slot, index) => (isThere[index] === isSkipped ? slot : undefined));
    const header = keepsHeader === isSkipped ? packedStores(context, target, reuse) : [];
    return [...header, ...stores(context, target, chosen, reuse.args)];
  };
  return { needed: storesWhere(false), skipped: storesWhere(true) };
}

export function writeReuse(context: FunctionContext, target: Variable, reuse: Reuse): void {
  const { out, unit } = context;
  const token = variableName(reuse.token);
  context.learnCell(target);
  if (reuse.shape.kind === "signal") return writeSignal(context, target, token, reuse);

  const facts = context.tokens.get(reuse.token);
  const shape = unit.shapes.get(reuse.shape);
  const isAlike = facts?.shape === reuse.shape && !headerVaries(context, reuse.shape);
  const reused = `${isAlike ? "rz_reuse_alike" : "rz_reuse"}(${token}, &${shape.name})`;
  const isCall = context.inLine === "none" && !facts?.isFull;
  const old = isCall ? { hasHeader: false } : { shape: facts?.shape, hasHeader: isAlike };
  const { needed, skipped } = storesOfReuse(context, target, reuse, old);
  if (isCall) {
    out.line(`${declaration(target)} = rz_heap_reuse(${token}, &${shape.name});`);
  } else if (facts?.isFull) {
    out.line(`${declaration(target)} = ${reused};`);
  } else {
    const cell = variableName(target);
    const allocate = context.inLine !== "all" ? "rz_heap_alloc" : "rz_alloc";
    const fresh = [`${cell} = ${allocate}(&${shape.name});`, ...skipped];
    out.line(`${declaration(target)};`);
    out.ifElse(`RZ_LIKELY(${token} != NULL)`, [`${cell} = ${reused};`], fresh);
  }
  needed.forEach((text) => out.line(text));
  writeInheritance(context, variableName(target), reuse.args, reuse.shape);
}
