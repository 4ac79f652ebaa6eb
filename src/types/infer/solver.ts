/**
 * Type variables and unification. A variable's level is the depth of the outermost `let` that can
 * see it (Rémy's levels). Every change is logged, so that an attempt can be undone.
 */
import { append, type Chain, toArray } from "../../../grammar/chain.js";
import { MAX_TYPE_SIZE } from "../../syntax/limits.js";
import type { Generic, OperandClass } from "../environment.js";
import { haveSameHead, builtinName, mapParts, partsOf, UNKNOWN } from "../../resolve/primitives.js";
import { obstacleToOrder } from "../ordering.js";
import type { Type } from "../typed.js";

interface Unbound<Watcher> {
  readonly level: number;
  readonly operands?: OperandClass;
  /** The name of an annotation's variable, which must stay a variable. */
  readonly written?: string;
  /** What to wake when the variable becomes a type. */
  readonly watchers: Chain<Watcher>;
  readonly watcherCount: number;
}

type State<Watcher> = Unbound<Watcher> | { readonly link: Type };

export type Failure =
  | { readonly kind: "different"; readonly found: Type; readonly expected: Type }
  | { readonly kind: "infinite" }
  | { readonly kind: "written"; readonly name: string; readonly type: Type }
  | { readonly kind: "operands"; readonly operands: ListedClass; readonly type: Type }
  | { readonly kind: "unordered"; readonly type: Type; readonly part: Type };

type ListedClass = Exclude<OperandClass, "ordered">;

export class TypeTooLarge extends Error {}

const MEMBERS: Readonly<Record<ListedClass, readonly string[]>> = {
  numeric: ["Int", "Float"],
  addable: ["Int", "Float", "String"],
};

/** Each class lies within the next. */
const NARROWEST_FIRST: readonly OperandClass[] = ["numeric", "addable", "ordered"];

export class Solver<Watcher> {
  /** Top-level definitions are inferred at level 1, so what is at 0 is never generalised. */
  level = 0;
  readonly woken: Watcher[] = [];
  private readonly firstId: number;
  private readonly states: State<Watcher>[] = [];
  private log: [id: number, before: State<Watcher>][] = [];

  constructor(firstId: number) {
    this.firstId = firstId;
  }

  get nextId(): number {
    return this.firstId + this.states.length;
  }

  fresh(operands?: OperandClass, written?: string): Type {
    this.states.push({ level: this.level, operands, written, watchers: null, watcherCount: 0 });
    return { kind: "variable", id: this.nextId - 1 };
  }

  /** An id that no type variable will have, for a binder. */
  reserveId(): number {
    this.fresh();
    return this.nextId - 1;
  }

  /** Follows links until the outermost part of the type is known, or is an unbound variable. */
  resolve(type: Type): Type {
    let end = type;
    for (let link = this.linkOf(end); link !== undefined; link = this.linkOf(end)) end = link;
    for (let step = type; step.kind === "variable";) {
      const link = this.linkOf(step);
      if (link === undefined || link === end) break;
      this.set(step.id, { link: end });
      step = link;
    }
    return end;
  }

  writtenName(id: number): string | undefined {
    return this.unbound(id).written;
  }

  /** Whether this is a variable of which it is only known that its values are ordered. */
  isOnlyOrdered(type: Type): boolean {
    const known = this.resolve(type);
    return known.kind === "variable" && this.unbound(known.id).operands === "ordered";
  }

  /** Changes nothing if it fails. */
  unify(found: Type, expected: Type): Failure | undefined {
    const mark = this.mark();
    const failure = this.unifyParts(found, expected, sizeGuard());
    if (failure !== undefined) this.undoTo(mark);
    return failure;
  }

  /** A copy of a type without links, in which the given variables are replaced. */
  substitute(type: Type, replacements: ReadonlyMap<number, Type>): Type {
    const count = sizeGuard();
    const copy = (part: Type): Type => {
      count();
      const known = this.resolve(part);
      if (known === UNKNOWN) return this.fresh();
      return known.kind === "variable"
        ? (replacements.get(known.id) ?? known)
        : mapParts(known, copy);
    };
    return copy(type);
  }

  /** The variables of a type that belong to levels deeper than the present one. */
  genericsOf(type: Type): Generic[] {
    return [...this.variablesOf(type)]
      .filter((id) => this.unbound(id).level > this.level)
      .map((id) => ({ id, operands: this.unbound(id).operands }));
  }

  /** Keeps a type's variables from being generalised here. Says whether any would have been. */
  holdBack(type: Type): boolean {
    return this.lower(this.variablesOf(type), this.level);
  }

  watch(id: number, watcher: Watcher): void {
    const state = this.unbound(id);
    const watcherCount = state.watcherCount + 1;
    this.set(id, { ...state, watchers: append(state.watchers, watcher), watcherCount });
  }

  mark(): number {
    return this.log.length;
  }

  undoTo(mark: number): void {
    for (const [id, before] of this.log.splice(mark).reverse()) {
      this.states[id - this.firstId] = before;
    }
    this.woken.length = 0;
  }

  /** Makes every change so far final. */
  commit(): void {
    this.log = [];
  }

  variablesOf(type: Type): Set<number> {
    const ids = new Set<number>();
    const count = sizeGuard();
    const visit = (part: Type): void => {
      count();
      const known = this.resolve(part);
      if (known.kind === "variable") ids.add(known.id);
      else partsOf(known).forEach(visit);
    };
    visit(type);
    return ids;
  }

  private linkOf(type: Type): Type | undefined {
    if (type.kind !== "variable" || type.id < this.firstId) return undefined;
    const state = this.states[type.id - this.firstId];
    return "link" in state ? state.link : undefined;
  }

  private unbound(id: number): Unbound<Watcher> {
    const state = this.states[id - this.firstId];
    if ("link" in state) throw new Error(`type variable ${id} is already bound`);
    return state;
  }

  private set(id: number, state: State<Watcher>): void {
    this.log.push([id, this.states[id - this.firstId]]);
    this.states[id - this.firstId] = state;
  }

  private lower(ids: Iterable<number>, level: number): boolean {
    const before = this.mark();
    for (const id of ids) {
      const state = this.unbound(id);
      if (state.level > level) this.set(id, { ...state, level });
    }
    return this.mark() > before;
  }

  private unifyParts(foundPart: Type, expectedPart: Type, count: () => void): Failure | undefined {
    count();
    const found = this.resolve(foundPart);
    const expected = this.resolve(expectedPart);
    if (found === expected) return undefined;
    if (found.kind === "variable") {
      if (expected.kind !== "variable") return this.bind(found.id, expected);
      if (found.id !== expected.id) this.merge(found.id, expected.id);
      return undefined;
    }
    if (expected.kind === "variable") return this.bind(expected.id, found);
    if (!haveSameHead(found, expected)) return { kind: "different", found, expected };
    const foundParts = partsOf(found);
    const expectedParts = partsOf(expected);
    for (let index = 0; index < foundParts.length; index++) {
      const failure = this.unifyParts(foundParts[index], expectedParts[index], count);
      if (failure !== undefined) return failure;
    }
    return undefined;
  }

  private bind(id: number, type: Type): Failure | undefined {
    const { level, operands, written, watchers } = this.unbound(id);
    if (partsOf(type).length > 0) {
      const inside = this.variablesOf(type);
      if (inside.has(id)) return { kind: "infinite" };
      this.lower(inside, level);
    }
    if (written !== undefined) return { kind: "written", name: written, type };
    if (operands === "ordered") {
      const part = this.requireOrder(type);
      if (part !== undefined) return { kind: "unordered", type, part };
    } else if (operands !== undefined && !MEMBERS[operands].includes(builtinName(type))) {
      return { kind: "operands", operands, type };
    }
    this.set(id, { link: type });
    for (let link = watchers; link !== null; link = link.before) this.woken.push(link.last);
    return undefined;
  }

  /** Makes the variables of a type ordered. Gives a part that cannot be, if there is one. */
  private requireOrder(type: Type): Type | undefined {
    const parts = new Set([this.resolve(type)]);
    for (const part of parts) {
      if (obstacleToOrder(part) !== undefined) return part;
      partsOf(part).forEach((inner) => parts.add(this.resolve(inner)));
      if (part.kind !== "variable") continue;
      const state = this.unbound(part.id);
      if (state.operands === undefined) this.set(part.id, { ...state, operands: "ordered" });
    }
    return undefined;
  }

  /** The variable with more watchers survives, so that each moves only a few times. */
  private merge(one: number, other: number): void {
    const weight = (id: number): number => this.unbound(id).watcherCount;
    const [lost, kept] = weight(one) > weight(other) ? [other, one] : [one, other];
    const from = this.unbound(lost);
    const into = this.unbound(kept);
    this.set(kept, {
      level: Math.min(from.level, into.level),
      operands: NARROWEST_FIRST.find((each) => each === from.operands || each === into.operands),
      written: into.written ?? from.written,
      watchers: toArray(from.watchers).reduce(append, into.watchers),
      watcherCount: weight(one) + weight(other),
    });
    this.set(lost, { link: { kind: "variable", id: kept } });
  }
}

/** Counts the parts of one traversal, which a few doublings would make astronomically many. */
function sizeGuard(): () => void {
  let size = 0;
  return () => {
    if (++size > MAX_TYPE_SIZE) throw new TypeTooLarge();
  };
}
