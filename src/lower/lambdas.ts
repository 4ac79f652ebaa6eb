/** Lambda lifting: a lambda or `delay` becomes a function that takes its captures first. */
import { partOf } from "../ir/names.js";
import type { Place } from "../support/diagnostics/diagnostic.js";
import { valueReprOf } from "../ir/build.js";
import { type Atom, type DataShape, MAX_FIELDS, type Variable } from "../ir/ir.js";
import type { AtomMap } from "../ir/rewrite.js";
import { isVariable } from "../ir/walk.js";
import type { Binder, Expression, Pattern } from "../types/typed.js";
import { freeLocals } from "../types/walk.js";
import { finish } from "./expressions.js";
import { bindPattern, nameFor } from "./patterns/bind.js";
import { Frame, type KnownFunction, type Meaning } from "./unit.js";

export type Lambda = Expression & { kind: "lambda" };
type Closure = Expression & { kind: "lambda" | "delay" };

function atomsOf(meaning: Meaning): readonly Atom[] {
  if (meaning.kind === "known") return meaning.captured;
  if (meaning.kind === "pendingTail") return [meaning.signal];
  return meaning.kind === "globalValue" ? [] : [meaning];
}

function mapMeaning(meaning: Meaning, map: AtomMap): Meaning {
  if (meaning.kind === "known") return { ...meaning, captured: meaning.captured.map(map) };
  if (meaning.kind === "pendingTail") return { ...meaning, signal: map(meaning.signal) };
  return meaning.kind === "globalValue" ? meaning : map(meaning);
}

/** A cell that holds captured variables which would not fit in a closure. */
interface Bundle {
  readonly cell: Variable;
  readonly shape: DataShape;
  readonly contents: readonly Variable[];
}

interface Captures {
  readonly variables: readonly Variable[];
  /** The outermost first. */
  readonly bundles: readonly Bundle[];
}

function bundleToFit(
  frame: Frame,
  free: readonly Variable[],
  room: number,
  place: Place,
): Captures {
  const variables = [...free];
  const bundles: Bundle[] = [];
  while (variables.length > Math.max(room, 1)) {
    const contents = variables.splice(0, MAX_FIELDS);
    const shape: DataShape = {
      kind: "data",
      name: "Captures",
      tag: 0,
      fields: contents.map(valueReprOf),
    };
    const cell = frame.bind("captures", "ref", { kind: "construct", shape, args: contents }, place);
    bundles.unshift({ cell, shape, contents });
    variables.push(cell);
  }
  return { variables, bundles };
}

/** Defines the frame's function. `enter` runs first, to bind the names that come from outside. */
export function defineFunction(
  frame: Frame,
  closure: Closure,
  captured: readonly Variable[] = [],
  enter?: () => void,
): void {
  frame.scope = closure.span;
  const patterns: readonly Pattern[] = closure.kind === "lambda" ? closure.params : [];
  const own = patterns.map((pattern) => frame.variableOf(nameFor(pattern, "arg"), pattern.type));
  if (closure.kind === "delay") own.push(frame.variable("unit", "int"));
  frame.define([...captured, ...own], frame.layouts.repr(closure.body.type), closure.span, () => {
    enter?.();
    patterns.forEach((pattern, index) => bindPattern(frame, pattern, own[index]));
    return finish(frame, closure.body, "return");
  });
}

/** `binder` is the name that a `let` gives the lambda, by which it may call itself. */
export function liftClosure(outer: Frame, closure: Closure, binder?: Binder): KnownFunction {
  const { unit } = outer;
  const { span } = closure;
  const part = binder?.name ?? closure.kind;
  const name = unit.names.claim(`${outer.name}.${part}`);
  const arity = closure.kind === "lambda" ? closure.params.length : 1;
  const free = freeLocals(closure).filter((id) => id !== binder?.id);
  const meanings = free.map((id) => outer.locals.get(id)!);
  const wanted = [...new Set(meanings.flatMap(atomsOf).filter(isVariable))];
  const { variables, bundles } = bundleToFit(outer, wanted, MAX_FIELDS - arity, span);

  const frame = new Frame(unit, name, outer.origin, partOf(outer.lineage, part));
  const inside = new Map<Atom, Atom>();
  const params = variables.map((variable) => frame.copyOf(variable));
  variables.forEach((variable, index) => inside.set(variable, params[index]));
  defineFunction(frame, closure, params, () => {
    for (const { cell, shape, contents } of bundles) {
      contents.forEach((variable, index) => {
        inside.set(variable, frame.project(inside.get(cell)!, shape, index, span, variable.name));
      });
    }
    const moved: AtomMap = (atom) => inside.get(atom) ?? atom;
    free.forEach((id, index) => frame.locals.set(id, mapMeaning(meanings[index], moved)));
    if (binder) frame.locals.set(binder.id, { kind: "known", name, captured: params, arity });
  });
  return { kind: "known", name, captured: variables, arity };
}
