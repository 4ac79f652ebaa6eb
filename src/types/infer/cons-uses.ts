/**
 * Finds what the uses of a definition need its `::` to mean. In this survey a `::` that its own
 * definition leaves open is not guessed: each use gets a copy, which the types there decide, or
 * which stays open in the definition around that use.
 */
import type { Span } from "../../support/diagnostics/diagnostic.js";
import type { Cons, ConsMeaning } from "./cons.js";
import type { ResolvedDefinition } from "../../resolve/resolved.js";
import type { Solver } from "./solver.js";
import type { Generic } from "../environment.js";
import type { Type } from "../typed.js";

/** Copies can double with each definition. One that has more than this is guessed as usual. */
const MAX_OPEN_CONSES = 200;

interface OpenConses {
  readonly conses: readonly Cons[];
  readonly generics: readonly Generic[];
}

export class ConsSurvey {
  /** By the span of a `::`. A signal's is left out, since that is guessed first anyway. */
  readonly meanings = new Map<Span, ConsMeaning>();
  private readonly open = new Map<number, OpenConses>();
  private readonly copies = new WeakSet<Cons>();
  private readonly usedOutside = new Set<number>();

  constructor(groups: readonly (readonly ResolvedDefinition[])[]) {
    for (const group of groups) {
      const own = new Set(group.map(({ variable }) => variable.id));
      for (const id of group.flatMap(({ uses }) => [...uses])) {
        if (!own.has(id)) this.usedOutside.add(id);
      }
    }
  }

  leavesOpen(group: readonly ResolvedDefinition[], undecided: readonly Cons[]): boolean {
    const isUsed = group.some(({ variable }) => this.usedOutside.has(variable.id));
    return isUsed && undecided.length <= MAX_OPEN_CONSES;
  }

  /** Called once the definition is generalised. */
  keep(id: number, undecided: readonly Cons[], solver: Solver<Cons>): void {
    const types = undecided.flatMap((cons) => Object.values(cons.types));
    const generics = types.flatMap((type) => solver.genericsOf(type));
    this.open.set(id, { conses: undecided, generics });
  }

  /** The open `::` of a definition, for a use that has these types for its generics. */
  copiesFor(id: number, instance: ReadonlyMap<number, Type>, solver: Solver<Cons>): Cons[] {
    const { conses = [], generics = [] } = this.open.get(id) ?? {};
    const fresh = new Map(instance);
    for (const generic of generics) {
      if (!fresh.has(generic.id)) fresh.set(generic.id, solver.fresh(generic.operands));
    }
    return conses.map((cons) => {
      const { isPattern, types, spans } = cons;
      const copy: Cons = {
        isPattern,
        types: {
          head: solver.substitute(types.head, fresh),
          tail: solver.substitute(types.tail, fresh),
          result: solver.substitute(types.result, fresh),
        },
        spans: { ...spans, result: { ...spans.result } },
        settle: this.copies.has(cons) ? cons.settle : (meaning) => this.note(spans.result, meaning),
      };
      this.copies.add(copy);
      return copy;
    });
  }

  /** A list may be only a guess at the use, but a string is needed there. */
  private note(span: Span, meaning: ConsMeaning): void {
    if (meaning !== "signal" && this.meanings.get(span) !== "string") {
      this.meanings.set(span, meaning);
    }
  }
}
