/** Infers top-level definitions, one mutually recursive group at a time. */
import type { Diagnostic, Span } from "../../support/diagnostics/diagnostic.js";
import { formatCount, MAX_TYPE_SIZE } from "../../syntax/limits.js";
import type { Cons, ConsMeaning } from "./cons.js";
import { ConsSurvey } from "./cons-uses.js";
import { type Environment, type Scheme, UNKNOWN_SCHEME } from "../environment.js";
import { declaredArity, generalise, type Hoisted } from "./binding.js";
import { expectAnnotation, inferTerm, INVALID } from "./expression.js";
import { Draft, type DraftBinder, Inference } from "./inference.js";
import { UNKNOWN } from "../../resolve/primitives.js";
import type { ResolvedDefinition } from "../../resolve/resolved.js";
import type { InfixWord } from "./infix-words.js";
import { Solver, TypeTooLarge } from "./solver.js";
import type { Expression } from "../typed.js";
import type { RecordChoices } from "../records/choose.js";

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
  /** For each definition, an `n mod 2` in it or in one that it uses. */
  readonly infixWords: Map<number, InfixWord>;
  /** The `::` whose meanings the uses of their definitions have decided. */
  readonly meanings: ReadonlyMap<Span, ConsMeaning>;
  readonly survey?: ConsSurvey;
  /** Whether some `::` was left open by its definition. */
  hasGuessed: boolean;
}

export interface InferredGroups {
  readonly typing: Typing;
  readonly members: readonly Inferred[];
}

/** The uses decide a `::` only where its guess fails, so a program that checks keeps its guesses. */
export function inferGroups(
  groups: readonly (readonly ResolvedDefinition[])[],
  outer: Environment,
  firstId: number,
): InferredGroups {
  const inferAll = (meanings: Typing["meanings"], survey?: ConsSurvey): InferredGroups => {
    const typing: Typing = {
      solver: new Solver<Cons>(firstId),
      schemes: new Map(outer.values.map(({ symbol, scheme }) => [symbol.id, scheme])),
      doubtful: new Set(),
      infixWords: new Map(),
      meanings,
      survey,
      hasGuessed: false,
    };
    return { typing, members: groups.flatMap((group) => inferGroup(group, typing)) };
  };
  const errorCount = ({ members }: InferredGroups): number =>
    members.filter(({ draft }) => draft.error !== undefined).length;

  const guessed = inferAll(new Map());
  if (!guessed.typing.hasGuessed || errorCount(guessed) === 0) return guessed;
  const survey = new ConsSurvey(groups);
  inferAll(new Map(), survey);
  if (survey.meanings.size === 0) return guessed;
  const decided = inferAll(survey.meanings);
  return errorCount(decided) <= errorCount(guessed) ? decided : guessed;
}

function inferGroup(group: readonly ResolvedDefinition[], typing: Typing): Inferred[] {
  const { solver, schemes, doubtful, infixWords } = typing;
  const used = group.flatMap(({ uses }) => [...uses]);
  const attempt = (meanings: ReadonlyMap<Span, ConsMeaning>, records?: RecordChoices): Attempt => {
    const context = new Inference(solver, schemes, group[0].variable.span, meanings, records);
    context.survey = typing.survey;
    context.infixWord = used.flatMap((id) => infixWords.get(id) ?? []).at(0);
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
  let result = attempt(typing.meanings);
  if (result.meanings !== undefined) {
    solver.undoTo(0);
    result = attempt(result.meanings, result.records);
  }

  typing.hasGuessed ||= result.hasGuessed;
  const { infixWord } = result;
  if (infixWord !== undefined) {
    group.forEach(({ variable }) => infixWords.set(variable.id, infixWord));
  }

  const isFaulty = hasError(result) || group.some(({ isDamaged }) => isDamaged);
  const usesDoubtful = used.some((id) => doubtful.has(id));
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
  readonly infixWord?: InfixWord;
  /** What each `::` meant, if knowing that from the start would make a local more polymorphic. */
  readonly meanings?: ReadonlyMap<Span, ConsMeaning>;
  readonly records?: RecordChoices;
}

function inferMembers(group: readonly ResolvedDefinition[], context: Inference): Attempt {
  const { solver, conses, survey } = context;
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
  context.records.finish();
  const undecided = conses.undecidedSince(0);
  if (survey?.leavesOpen(group, undecided)) conses.settleSince(0);
  else context.guessConses();
  context.checkAnnotationsAreGeneral();
  solver.level = 0;
  const members = checked.map((member) => {
    context.draft = member.draft;
    context.place = member.binder.span;
    return { ...member, hoisted: generalise(member.binder, member.value, "global", context) };
  });
  for (const { binder } of members) survey?.keep(binder.id, conses.undecidedSince(0), solver);
  return {
    members,
    hasGuessed: undecided.length > 0,
    infixWord: context.infixWord,
    meanings: context.lostPolymorphism ? context.meanings() : undefined,
    records: context.records.choices,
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
