/** `@total`, `@trusted` and `check --productive`. docs/termination.md has the argument. */
import type { Diagnostic, Span } from "../support/diagnostics/diagnostic.js";
import { memo } from "../support/memo.js";
import { isProgram, isUsers } from "../support/symbols.js";
import type { Definition, TypedProgram } from "../types/typed.js";
import { expressionsIn } from "./knots.js";
import { isTrusted, Prover, type Use } from "./prover.js";
import type { Obstacle } from "./refusals.js";

export interface Productivity {
  readonly errors: readonly Diagnostic[];
  /** The `@trusted` definitions that the proof relies on. */
  readonly trusted: readonly Definition[];
}

/** An obstacle, and the way to the definition that has it. */
interface Finding {
  readonly obstacle: Obstacle;
  readonly use: Use;
}

function eventLoopIn(definition: Definition): Obstacle[] {
  const starts = (isTrusted(definition) ? [] : expressionsIn(definition.value)).filter(
    (expression) => expression.kind === "intrinsic" && expression.name === "event_loop",
  );
  return starts.map(({ span }) => ({
    span,
    reason: "the event loop runs for as long as events come",
    hint: "start it outside this function, and prove its steps with `rizzo check --productive`",
  }));
}

/** Each obstacle once, by the shortest way to it. */
function findingsAmong(
  uses: readonly Use[],
  obstaclesIn: (definition: Definition) => readonly Obstacle[],
): Finding[] {
  const found = new Map<Obstacle, Finding>();
  for (const use of uses) {
    for (const obstacle of obstaclesIn(use.definition)) {
      memo(found, obstacle, () => ({ obstacle, use }));
    }
  }
  return [...found.values()];
}

/** At the obstacle if its file is the reader's, and else at the last use on the way that is. */
function refusal(
  claim: string,
  { obstacle, use }: Finding,
  isOwn: (span: Span) => boolean,
): Diagnostic {
  const { span, reason, hint } = obstacle;
  if (isOwn(span)) return { severity: "error", span, message: `${claim}: ${reason}`, hint };
  let shown = use;
  while (!isOwn(shown.span) && shown.user) shown = shown.user;
  const cause = `because of \`${shown.definition.binder.name}\` (${span.file}:${span.line})`;
  return { severity: "error", span: shown.span, message: `${claim} ${cause}: ${reason}`, hint };
}

/** The errors of the user's `@total` definitions. An obstacle is reported once in a file. */
export function brokenTotality(program: TypedProgram): Diagnostic[] {
  const promised = program.definitions.filter(
    (definition) => isUsers(definition) && definition.attributes.includes("@total"),
  );
  if (promised.length === 0) return [];
  const prover = new Prover(program);
  const known = new Map<Definition, Obstacle[]>();
  const obstaclesIn = (each: Definition): Obstacle[] =>
    memo(known, each, () => [...prover.obstaclesIn(each), ...eventLoopIn(each)]);
  const errors = new Map<string, Diagnostic>();
  for (const definition of promised) {
    const { name, span } = definition.binder;
    const claim = `\`${name}\` is \`@total\`, but may not end`;
    for (const finding of findingsAmong(prover.reachedFrom([definition]), obstaclesIn)) {
      const error = refusal(claim, finding, ({ file }) => file === span.file);
      memo(errors, `${error.span.file} ${error.span.start}`, () => error);
    }
  }
  return inOrder([...errors.values()]);
}

/** The definitions that `@total` would be true of. */
export function totalDefinitions(program: TypedProgram): Set<Definition> {
  const prover = new Prover(program);
  const total = new Set<Definition>();
  for (const group of prover.orderedGroups) {
    const members = new Set(group);
    const qualifies = (member: Definition): boolean =>
      prover
        .usesIn(member)
        .every(({ definition }) => members.has(definition) || total.has(definition)) &&
      prover.obstaclesIn(member).length + eventLoopIn(member).length === 0;
    if (group.every(qualifies)) group.forEach((member) => total.add(member));
  }
  return total;
}

/** Of the start and each step. Without an `entry`, of all that the user defined. */
export function productivity(program: TypedProgram): Productivity {
  const prover = new Prover(program);
  const own = program.definitions.filter(isUsers);
  const runsAtStart = ({ symbol, value }: Definition): boolean =>
    value.kind !== "lambda" || (symbol.name === "entry" && isProgram(symbol.home));
  const roots = program.main ? own.filter(runsAtStart) : own;
  const reached = prover.reachedFrom(roots);

  const ownTypes = program.dataTypes.filter(isUsers);
  const files = new Set(
    [...own.map(({ binder }) => binder), ...ownTypes].map(({ span }) => span.file),
  );
  const claim = "the start or a step may not end";
  const findings = findingsAmong(reached, (definition) => prover.obstaclesIn(definition));
  const errors = findings.map((each) => refusal(claim, each, ({ file }) => files.has(file)));
  for (const { symbol } of ownTypes) {
    const refused = prover.refusedTypes.get(symbol.id);
    if (refused === undefined || findings.some(({ obstacle }) => obstacle === refused)) continue;
    const { span, reason, hint } = refused;
    errors.push({ severity: "error", span, message: `${claim}: ${reason}`, hint });
  }
  const trusted = reached.map(({ definition }) => definition).filter(isTrusted);
  return { errors: inOrder(errors), trusted };
}

function inOrder(errors: Diagnostic[]): Diagnostic[] {
  return errors.sort(
    ({ span: left }, { span: right }) =>
      left.file.localeCompare(right.file) || left.start - right.start,
  );
}
