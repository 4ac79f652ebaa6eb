/** The state of inferring one group of mutually recursive definitions. */
import type { ConstructorEntry, RecordEntry } from "../../resolve/names.js";
import type { Diagnostic, Span } from "../../support/diagnostics/diagnostic.js";
import { type Cons, type ConsMeaning, type ConsProblem, ConsResolver } from "./cons.js";
import type { ConsSurvey } from "./cons-uses.js";
import type { Scheme } from "../environment.js";
import { consError, mismatchError } from "./mismatch.js";
import type { Annotation, TermOf, Variable } from "../../resolve/resolved.js";
import { earlierInfixHint, type InfixWord } from "./infix-words.js";
import type { Solver } from "./solver.js";
import type { Type } from "../typed.js";
import type { Label } from "../../resolve/record-table.js";
import { type RecordChoices, RecordChooser } from "../records/choose.js";

export interface DraftBinder extends Variable {
  type: Type;
  generics: number[];
}

/** What one definition's typed tree still needs: its types hold links until the layer is done. */
export class Draft {
  /** Every node and binder. */
  readonly typed: { type: Type; readonly span: Span }[] = [];
  readonly typeArguments: Type[][] = [];
  /** Of the definition and of the binders inside it. */
  readonly generics = new Set<number>();
  /** Each use of a field's name, with the record that it was looked for in. */
  readonly labels: { readonly label: Label; readonly record?: RecordEntry }[] = [];
  /** Only the first, since the others may follow from it. */
  error: Diagnostic | undefined;
}

/** Where a type is expected, and why. */
export interface Expectation {
  readonly type: Type;
  readonly reason?: string;
  /** Whether the reason is a better hint than any guess from the two types. */
  readonly reasonComesFirst?: boolean;
  /** The function that takes this argument, if the call is inside its own recursive group. */
  readonly recursiveCallee?: string;
}

export interface LoopTypes {
  readonly variables: readonly DraftBinder[];
}

export interface OpenMatch {
  readonly term: TermOf<"match">;
  readonly subject: Type;
}

export class Inference {
  readonly solver: Solver<Cons>;
  /** Of every global and local, by id. */
  readonly schemes: Map<number, Scheme>;
  readonly conses: ConsResolver;
  readonly records: RecordChooser;
  /** For each binder whose own value is being inferred, the type arguments of its uses so far. */
  readonly recursiveUses = new Map<number, Type[][]>();
  draft = new Draft();
  loop: LoopTypes | undefined;
  /** Those whose arms enclose the present place. */
  readonly openMatches: OpenMatch[] = [];
  /** One that made a function of its left side, here or in a definition that is used here. */
  infixWord: InfixWord | undefined;
  /** Present while the uses of definitions are asked what their `::` mean. */
  survey: ConsSurvey | undefined;
  /** The latest expression that was begun. */
  place: Span;
  /** Whether an undecided `::` or field kept a local binding from being polymorphic. */
  lostPolymorphism = false;
  private readonly knownMeanings: ReadonlyMap<Span, ConsMeaning>;
  private readonly owners = new Map<Cons, Draft>();
  private readonly annotations: { draft: Draft; variables: [Variable, Type][] }[] = [];

  constructor(
    solver: Solver<Cons>,
    schemes: Map<number, Scheme>,
    place: Span,
    knownMeanings: ReadonlyMap<Span, ConsMeaning>,
    knownRecords?: RecordChoices,
  ) {
    this.solver = solver;
    this.schemes = schemes;
    this.place = place;
    this.knownMeanings = knownMeanings;
    this.conses = new ConsResolver(solver);
    this.records = new RecordChooser(solver, knownRecords);
  }

  /** Does work that was put off, for the definition that it belongs to. */
  within(draft: Draft, work: () => void): void {
    const present = this.draft;
    this.draft = draft;
    work();
    this.draft = present;
  }

  /** Notes a node of the typed tree, so that its type is made final later. */
  track<Node extends { type: Type; readonly span: Span }>(node: Node): Node {
    this.draft.typed.push(node);
    return node;
  }

  /** Completes a form to a node. It is extended in place, which is much faster than a copy. */
  node<Form extends object>(form: Form, type: Type, span: Span): Form & { type: Type; span: Span } {
    return this.track(Object.assign(form, { type, span }));
  }

  /** A binder that is not polymorphic, or not yet. */
  declare(variable: Variable, type: Type, arity = 0): DraftBinder {
    this.schemes.set(variable.id, { generics: [], type, arity });
    return this.track({
      id: variable.id,
      name: variable.name,
      type,
      generics: [],
      span: variable.span,
    });
  }

  report(span: Span, message: string, hint?: string): void {
    this.draft.error ??= { severity: "error", span, message, hint };
  }

  /** Gives the error that was just found a better hint. */
  replaceHint(hint: string | undefined): void {
    const { draft } = this;
    if (draft.error !== undefined && hint !== undefined) draft.error = { ...draft.error, hint };
  }

  expect(
    found: Type,
    { type: expected, reason, reasonComesFirst, recursiveCallee }: Expectation,
    span: Span,
    isPattern = false,
  ): void {
    const failure = this.solver.unify(found, expected);
    if (failure !== undefined && this.draft.error === undefined) {
      this.draft.error = mismatchError(this.solver, {
        span,
        isPattern,
        found,
        expected,
        failure,
        reason,
        reasonComesFirst,
        recursiveCallee,
      });
      this.replaceHint(earlierInfixHint(failure, this.infixWord, this.solver));
    }
    this.reportCons(this.conses.propagate());
  }

  /** Unifies the two if that can be done. */
  tryToFit(found: Type, expected: Type): boolean {
    if (this.solver.unify(found, expected) !== undefined) return false;
    this.reportCons(this.conses.propagate());
    return true;
  }

  addCons(cons: Cons): void {
    this.owners.set(cons, this.draft);
    this.reportCons(this.conses.add(cons, this.knownMeanings.get(cons.spans.result)));
  }

  /** Decides every `::` that nothing has decided. */
  guessConses(): void {
    for (const cons of this.conses.undecidedSince(0)) {
      if (cons.meaning === undefined) this.reportCons(this.conses.guess(cons));
    }
    this.conses.settleSince(0);
  }

  meanings(): Map<Span, ConsMeaning> {
    const meanings = new Map<Span, ConsMeaning>();
    for (const { spans, meaning } of this.owners.keys()) {
      if (meaning !== undefined) meanings.set(spans.result, meaning);
    }
    return meanings;
  }

  instantiateConstructor(entry: ConstructorEntry | RecordEntry): { fields: Type[]; result: Type } {
    const { solver } = this;
    const fresh = new Map(entry.parameters.map((id) => [id, solver.fresh()]));
    const fields = entry.fields.map((field) => solver.substitute(field, fresh));
    return { fields, result: solver.substitute(entry.result, fresh) };
  }

  /** Each annotation has variables of its own, which may turn out to be those of another. */
  instantiateAnnotation(annotation: Annotation): Type {
    const variables = annotation.variables.map((variable): [Variable, Type] => {
      return [variable, this.solver.fresh(undefined, variable.name)];
    });
    if (variables.length > 1) this.annotations.push({ draft: this.draft, variables });
    const fresh = new Map(variables.map(([variable, type]) => [variable.id, type]));
    return this.solver.substitute(annotation.type, fresh);
  }

  /** Two variables of one annotation promise that the two types are unrelated. */
  checkAnnotationsAreGeneral(): void {
    for (const { draft, variables } of this.annotations) {
      const names = new Map<number, string>();
      for (const [{ name, span }, type] of variables) {
        const [id] = this.solver.variablesOf(type);
        const twin = names.get(id);
        names.set(id, name);
        if (twin === undefined) continue;
        const message = `the annotation lets ${twin} and ${name} differ, but the code needs them to be one type`;
        draft.error ??= { severity: "error", span, message, hint: `write ${twin} for both` };
      }
    }
  }

  private reportCons(first: ConsProblem | undefined): void {
    for (let problem = first; problem !== undefined; problem = this.conses.propagate()) {
      const draft = this.owners.get(problem.cons) ?? this.draft;
      draft.error ??= consError(this.solver, problem);
    }
  }
}
