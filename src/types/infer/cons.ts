/** Decides what each `::` means, as soon as the type of its result or of its tail is known. */
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { laterOf, listOf, signalOf, STRING, builtinName } from "../../resolve/primitives.js";
import type { Failure, Solver } from "./solver.js";
import type { Type } from "../typed.js";

export type ConsMeaning = "signal" | "list" | "string";

export type ConsRole = "head" | "tail" | "result";

export interface Cons {
  readonly isPattern: boolean;
  readonly types: Readonly<Record<ConsRole, Type>>;
  /** The span of `result` also identifies this `::` from one attempt at inference to the next. */
  readonly spans: Readonly<Record<ConsRole, Span>>;
  /** Writes the meaning into the typed tree. */
  readonly settle: (meaning: ConsMeaning) => void;
  meaning?: ConsMeaning;
}

export type ConsProblem = { readonly cons: Cons; readonly role: ConsRole } & (
  | { readonly kind: "meaningless" }
  | { readonly kind: "mismatch"; readonly wanted: Type; readonly failure: Failure }
);

const BY_RESULT: Readonly<Record<string, ConsMeaning>> = {
  Signal: "signal",
  List: "list",
  String: "string",
};
const BY_TAIL: Readonly<Record<string, ConsMeaning>> = {
  Later: "signal",
  List: "list",
  String: "string",
};

export class ConsResolver {
  /** In the order in which they were met. Some may have been decided since. */
  readonly pending: Cons[] = [];
  private readonly decided: Cons[] = [];
  private readonly solver: Solver<Cons>;

  constructor(solver: Solver<Cons>) {
    this.solver = solver;
  }

  add(cons: Cons, known: ConsMeaning | undefined): ConsProblem | undefined {
    this.pending.push(cons);
    if (known !== undefined) return this.decide(cons, known) ?? this.propagate();
    for (const type of [cons.types.result, cons.types.tail]) {
      const resolved = this.solver.resolve(type);
      if (resolved.kind === "variable") this.solver.watch(resolved.id, cons);
      else this.solver.woken.push(cons);
    }
    return this.propagate();
  }

  /** Decides every `::` that recent unifications have woken, up to the first that cannot be. */
  propagate(): ConsProblem | undefined {
    const { woken } = this.solver;
    for (let cons = woken.pop(); cons !== undefined; cons = woken.pop()) {
      const problem = cons.meaning === undefined ? this.decideByTypes(cons) : undefined;
      if (problem !== undefined) return problem;
    }
    return undefined;
  }

  /** The undecided ones from a position on. */
  undecidedSince(position: number): Cons[] {
    return this.pending.slice(position).filter((cons) => cons.meaning === undefined);
  }

  /** Writes the decided ones from a position on into the typed tree, and forgets them. */
  settleSince(position: number): void {
    for (const cons of this.pending.splice(position)) {
      if (cons.meaning === undefined) this.pending.push(cons);
      else cons.settle(cons.meaning);
    }
  }

  /** Gives an undecided `::` the first meaning that type-checks, or a list's if none does. */
  guess(cons: Cons): ConsProblem | undefined {
    for (const meaning of this.candidatesFor(cons)) {
      const mark = this.solver.mark();
      const decidedBefore = this.decided.length;
      if ((this.decide(cons, meaning) ?? this.propagate()) === undefined) return undefined;
      this.solver.undoTo(mark);
      for (const undone of this.decided.splice(decidedBefore)) undone.meaning = undefined;
    }
    return this.decide(cons, "list") ?? this.propagate();
  }

  /** What is taken apart and also ordered is a string, unless something says otherwise. */
  private candidatesFor({ isPattern, types }: Cons): ConsMeaning[] {
    if (!isPattern) return ["signal", "list"];
    const isOrdered = [types.result, types.tail].some((type) => this.solver.isOnlyOrdered(type));
    return isOrdered ? ["string", "list"] : ["signal", "list", "string"];
  }

  private decideByTypes(cons: Cons): ConsProblem | undefined {
    const result = builtinName(this.solver.resolve(cons.types.result));
    const role = result === "" ? "tail" : "result";
    const meaning = (
      role === "result"
        ? BY_RESULT[result]
        : BY_TAIL[builtinName(this.solver.resolve(cons.types.tail))]
    ) as ConsMeaning | undefined;
    if (meaning !== undefined && (meaning !== "string" || cons.isPattern)) {
      return this.decide(cons, meaning);
    }
    this.record(cons, "list");
    return { kind: "meaningless", cons, role };
  }

  private record(cons: Cons, meaning: ConsMeaning): void {
    cons.meaning = meaning;
    this.decided.push(cons);
  }

  private decide(cons: Cons, meaning: ConsMeaning): ConsProblem | undefined {
    this.record(cons, meaning);
    const wanted = typesFor(meaning, cons.types.head);
    for (const role of ["head", "result", "tail"] as const) {
      const failure =
        role === "result"
          ? this.solver.unify(wanted[role], cons.types[role])
          : this.solver.unify(cons.types[role], wanted[role]);
      if (failure !== undefined) {
        return { kind: "mismatch", cons, role, wanted: wanted[role], failure };
      }
    }
    return undefined;
  }
}

function typesFor(meaning: ConsMeaning, head: Type): Record<ConsRole, Type> {
  switch (meaning) {
    case "signal":
      return { head, tail: laterOf(signalOf(head)), result: signalOf(head) };
    case "list":
      return { head, tail: listOf(head), result: listOf(head) };
    case "string":
      return { head: STRING, tail: STRING, result: STRING };
  }
}
