/** Infers one group of mutually recursive top-level definitions. */
import type { Diagnostic, Span } from "../diagnostics/diagnostic.js";
import { formatCount, MAX_TYPE_SIZE } from "../syntax/limits.js";
import type { Cons, ConsMeaning } from "./cons.js";
import { type Scheme, UNKNOWN_SCHEME } from "./environment.js";
import { declaredArity, generalise, type Hoisted } from "./infer-binding.js";
import { expectAnnotation, inferTerm, INVALID } from "./infer.js";
import { Draft, type DraftBinder, Inference } from "./inference.js";
import { UNKNOWN } from "./primitives.js";
import type { ResolvedDefinition } from "./resolved.js";
import { type Solver, TypeTooLarge } from "./solver.js";
import type { Expression } from "./typed.js";

export interface Inferred {
  readonly source: ResolvedDefinition;
  readonly draft: Draft;
  readonly binder: DraftBinder;
  readonly value: Expression;
  readonly hoisted: readonly Hoisted[];
}

/** What the groups of one layer share. */
export interface Typing {
  readonly solver: Solver<Cons>;
  readonly schemes: Map<number, Scheme>;
  /** The definitions that have an error, or use one that has. */
  readonly doubtful: Set<number>;
}

export function inferGroup(group: readonly ResolvedDefinition[], typing: Typing): Inferred[] {
  const { solver, schemes, doubtful } = typing;
  const attempt = (meanings: ReadonlyMap<Span, ConsMeaning>): Attempt => {
    const context = new Inference(solver, schemes, group[0].variable.span, meanings);
    try {
      return inferMembers(group, context);
    } catch (error) {
      if (!(error instanceof TypeTooLarge)) throw error;
      solver.undoTo(0);
      solver.level = 0;
      const members = group.map(abandoned);
      members[0].draft.error = typeSizeError(context.place);
      return { members, hasGuessed: false };
    }
  };
  const hasError = ({ members }: Attempt): boolean =>
    members.some(({ draft }) => draft.error !== undefined);

  solver.commit();
  let result = attempt(new Map());
  if (result.meanings !== undefined) {
    solver.undoTo(0);
    result = attempt(result.meanings);
  }

  const isFaulty = hasError(result) || group.some(({ isDamaged }) => isDamaged);
  const usesDoubtful = group.some(({ uses }) => [...uses].some((id) => doubtful.has(id)));
  for (const { variable } of isFaulty || usesDoubtful ? group : []) {
    doubtful.add(variable.id);
    // A type that may be wrong must not cause errors where it is used.
    if (isFaulty || result.hasGuessed) schemes.set(variable.id, UNKNOWN_SCHEME);
  }
  return result.members;
}

interface Attempt {
  readonly members: Inferred[];
  readonly hasGuessed: boolean;
  /** What each `::` meant, if knowing that from the start would make a local more polymorphic. */
  readonly meanings?: ReadonlyMap<Span, ConsMeaning>;
}

function inferMembers(group: readonly ResolvedDefinition[], context: Inference): Attempt {
  const { solver } = context;
  solver.level = 1;
  const declared = group.map((source) => {
    const draft = (context.draft = new Draft());
    const binder = context.declare(source.variable, solver.fresh(), declaredArity(source.value));
    context.recursiveUses.set(binder.id, []);
    return { source, draft, binder, check: prepare(source, binder, context) };
  });
  const checked = declared.map(({ source, draft, binder, check }) => {
    context.draft = draft;
    const value = check();
    if (draft.error !== undefined) context.schemes.set(binder.id, UNKNOWN_SCHEME);
    return { source, draft, binder, value };
  });
  const hasGuessed = context.guessConses();
  context.checkAnnotationsAreGeneral();
  solver.level = 0;
  const members = checked.map((member) => {
    context.draft = member.draft;
    context.place = member.binder.span;
    return { ...member, hoisted: generalise(member.binder, member.value, "global", context) };
  });
  return {
    members,
    hasGuessed,
    meanings: context.lostPolymorphism ? context.meanings() : undefined,
  };
}

/** Applies a definition's annotation before any body is read, so that a wrong call is blamed. */
function prepare(
  source: ResolvedDefinition,
  binder: DraftBinder,
  context: Inference,
): () => Expression {
  const { value } = source;
  if (value.kind !== "annotated") return () => inferTerm(value, { type: binder.type }, context);
  const expected = expectAnnotation(value, { type: binder.type }, context);
  return () => inferTerm(value.subject, expected, context);
}

function abandoned(source: ResolvedDefinition): Inferred {
  const { span } = source.variable;
  return {
    source,
    draft: new Draft(),
    binder: { ...source.variable, type: UNKNOWN, generics: [] },
    value: { kind: "intrinsic", name: INVALID, args: [], type: UNKNOWN, span },
    hoisted: [],
  };
}

export function typeSizeError(span: Span): Diagnostic {
  return {
    severity: "error",
    span,
    message: `a type here has more than ${formatCount(MAX_TYPE_SIZE)} parts, which is the limit`,
    hint: "a list or a data type of your own keeps a type small",
  };
}
