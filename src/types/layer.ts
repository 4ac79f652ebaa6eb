/** Checks one layer of a program against those below it: built-ins, library, then user files. */
import { type ImportedNames, resolveLayer } from "../resolve/layer.js";
import type { Diagnostic, Span } from "../support/diagnostics/diagnostic.js";
import { type Home, isProgram } from "../support/symbols.js";
import type { ParsedFile } from "../syntax/parse.js";
import { inferEntry, inferTest } from "./infer/entry.js";
import { type Environment, UNKNOWN_SCHEME, type ValueEntry } from "./environment.js";
import { finalise } from "./infer/finalise.js";
import { inferGroups, type Inferred, type Typing } from "./infer/group.js";
import type { Mention } from "../resolve/mentions.js";
import { orderDefinitions } from "../resolve/order.js";
import { markUnordered } from "./ordering.js";
import { addGroupTraits, type Traits } from "./warnings/reach.js";
import type { Binder, DataType, Definition, Expression, Test } from "./typed.js";
import { mentionOfField } from "./records/mentions.js";
import { openRecords } from "./records/open.js";

export interface Layer {
  /** The errors. */
  readonly diagnostics: Diagnostic[];
  /** Those of name resolution. */
  readonly warnings: readonly Diagnostic[];
  readonly dataTypes: readonly DataType[];
  /** All that parsed, typed as far as they can be. After an error they serve only an editor. */
  readonly definitions: readonly Definition[];
  /** The definitions whose types can be trusted. */
  readonly sound: readonly Definition[];
  /** The spans of the `::` that were decided by the uses of their definitions. */
  readonly decidedByUse: ReadonlySet<Span>;
  readonly main?: Expression;
  readonly tests: readonly Test[];
  /** Its own names alone, so that a layer costs nothing to those that do not use it. */
  readonly exports: Environment;
}

export interface LayerImports extends ImportedNames {
  /** Those of every module that is imported. */
  readonly values: readonly ValueEntry[];
}

export function checkLayer(
  files: readonly ParsedFile[],
  below: Environment,
  home: Home,
  mentions?: Mention[],
  imports?: LayerImports,
): Layer {
  const { types, ...resolved } = resolveLayer(files, below, home, mentions, imports);
  markUnordered(types.flatMap(({ dataType }) => dataType ?? []));
  const outer = { ...below, values: [...below.values, ...(imports?.values ?? [])] };
  const diagnostics = [...resolved.errors];
  const { groups, initialisation, cycleErrors } = orderDefinitions(resolved.definitions);
  const { typing, members: inInferenceOrder } = inferGroups(groups, outer, resolved.nextId);
  const inferred = new Map(inInferenceOrder.map((member) => [member.source, member]));
  const entry = isProgram(home)
    ? resolved.definitions.find(({ symbol }) => symbol.name === "entry")
    : undefined;
  const start = entry === undefined ? undefined : inferEntry(entry.variable, typing);
  const tests = resolved.definitions
    .filter(({ attributes }) => attributes.includes("@test"))
    .map(({ variable }) => ({ name: variable.name, ...inferTest(variable, typing) }));

  const drafts = [...inferred.values(), ...tests, ...(start === undefined ? [] : [start])].map(
    ({ draft }) => draft,
  );
  for (const draft of drafts) finalise(draft, typing.solver);
  for (const [source, member] of inferred) {
    if (member.draft.labels.length > 0) inferred.set(source, withRecordsOpened(member, typing));
    for (const { label, record } of member.draft.labels) {
      mentions?.push(mentionOfField(label, record));
    }
  }
  for (const error of [...cycleErrors.values(), ...drafts.map((draft) => draft.error)]) {
    if (error !== undefined) diagnostics.push(error);
  }

  const members = initialisation.flatMap((source) => inferred.get(source) ?? []);
  const definitions = members.flatMap(definitionsOf);
  const traits = new Map(outer.values.map((value) => [value.symbol.id, value.traits]));
  for (const group of groups) {
    const typed = group.flatMap((source) => inferred.get(source) ?? []);
    addGroupTraits(typed.flatMap(definitionsOf), traits);
  }
  const doubted = new Set<Binder>(
    members
      .filter(({ binder, draft }) => typing.doubtful.has(binder.id) || draft.error !== undefined)
      .flatMap(({ binder, hoisted }) => [binder, ...hoisted.map((argument) => argument.binder)]),
  );
  return {
    diagnostics,
    warnings: resolved.warnings,
    dataTypes: types.flatMap(({ dataType }) => dataType ?? []),
    definitions,
    sound: definitions.filter(({ binder }) => !doubted.has(binder)),
    decidedByUse: new Set(typing.meanings.keys()),
    main: start?.call,
    tests: tests.flatMap(({ name, call }) => (call ? { name, call } : [])),
    exports: {
      values: members.map((member) => entryOf(member, typing, traits)),
      types: types.map((type) => type.entry),
      constructors: types.flatMap((type) => type.constructors),
      records: types.flatMap((type) => type.record ?? []),
      nextId: typing.solver.nextId,
    },
  };
}

function withRecordsOpened(member: Inferred, { solver }: Typing): Inferred {
  const opened = <Part extends { readonly value: Expression }>(part: Part): Part => {
    return { ...part, value: openRecords(part.value, () => solver.reserveId()) };
  };
  return { ...opened(member), hoisted: member.hoisted.map(opened) };
}

function definitionsOf({ source, binder, value, hoisted }: Inferred): Definition[] {
  const { symbol, markedEffectful, attributes, doc, foreign } = source;
  return [
    ...hoisted.map((argument) => {
      const { id, name } = argument.binder;
      return { ...argument, symbol: { ...symbol, id, name }, markedEffectful, attributes };
    }),
    { symbol, binder, value, markedEffectful, attributes, doc, foreign },
  ];
}

function entryOf(
  { source, binder }: Inferred,
  { schemes, doubtful }: Typing,
  traits: ReadonlyMap<number, Traits>,
): ValueEntry {
  const inferred = schemes.get(binder.id) ?? UNKNOWN_SCHEME;
  // A type that may be wrong must not cause errors in an importer.
  const scheme = doubtful.has(binder.id) ? UNKNOWN_SCHEME : { ...inferred, type: binder.type };
  return { symbol: source.symbol, scheme, traits: traits.get(binder.id) ?? 0 };
}
