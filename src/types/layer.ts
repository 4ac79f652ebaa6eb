/** Checks one layer of a program against those below it: built-ins, library, then user files. */
import type { TypeDeclaration, ValueDeclaration } from "../../grammar/tree.js";
import { formatPlace, type Diagnostic, type Span } from "../support/diagnostics/diagnostic.js";
import type { Located, ParsedFile } from "../syntax/parse.js";
import { type DeclaredType, declareTypes } from "../resolve/declare-types.js";
import { inferEntry } from "./infer/entry.js";
import { type Environment, UNKNOWN_SCHEME, type ValueEntry } from "./environment.js";
import { finalise } from "./infer/finalise.js";
import { inferGroups, type Inferred, type Typing } from "./infer/group.js";
import type { Mention } from "../resolve/mentions.js";
import { orderDefinitions } from "../resolve/order.js";
import { addGroupTraits, type Traits } from "./warnings/reach.js";
import { resolveDefinition } from "../resolve/expressions.js";
import type { ResolvedDefinition, Variable } from "../resolve/resolved.js";
import { Globals } from "../resolve/scope.js";
import type { Binder, DataType, Definition, Expression, Origin } from "./typed.js";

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
  /** What the layer above sees. */
  readonly environment: Environment;
}

export function checkLayer(
  files: readonly ParsedFile[],
  outer: Environment,
  origin: Origin,
  mentions?: Mention[],
): Layer {
  const diagnostics = files.flatMap((file) => file.diagnostics);
  const declarations = files.flatMap((file) => file.declarations);
  const damaged = files
    .flatMap((file) => file.damagedNames)
    .concat(reportDuplicates(declarations, diagnostics));
  const globals = new Globals(outer, origin, damaged, diagnostics, mentions);
  const types = declareTypes(declarations.filter(isType), outer, globals);
  const resolved = resolveValues(declarations, types, globals);

  const { groups, initialisation, cycleErrors } = orderDefinitions(resolved);
  const { typing, members: inInferenceOrder } = inferGroups(groups, outer, globals.nextId);
  const inferred = new Map(inInferenceOrder.map((member) => [member.source, member]));
  const entry =
    origin === "user" ? resolved.find(({ variable }) => variable.name === "entry") : undefined;
  const start = entry === undefined ? undefined : inferEntry(entry.variable, typing);

  const drafts = [...inferred.values(), ...(start === undefined ? [] : [start])].map(
    ({ draft }) => draft,
  );
  for (const draft of drafts) finalise(draft, typing.solver);
  for (const error of [...cycleErrors.values(), ...drafts.map((draft) => draft.error)]) {
    if (error !== undefined) diagnostics.push(error);
  }

  const members = initialisation.flatMap((source) => inferred.get(source) ?? []);
  const definitions = members.flatMap((member) => definitionsOf(member, origin));
  const traits = new Map(outer.values.map((value) => [value.id, value.traits]));
  for (const group of groups) {
    const typed = group.flatMap((source) => inferred.get(source) ?? []);
    addGroupTraits(
      typed.flatMap((member) => definitionsOf(member, origin)),
      traits,
    );
  }
  const doubted = new Set<Binder>(
    members
      .filter(({ binder, draft }) => typing.doubtful.has(binder.id) || draft.error !== undefined)
      .flatMap(({ binder, hoisted }) => [binder, ...hoisted.map((argument) => argument.binder)]),
  );
  return {
    diagnostics,
    warnings: globals.warnings,
    dataTypes: types.map(({ dataType }) => dataType),
    definitions,
    sound: definitions.filter(({ binder }) => !doubted.has(binder)),
    decidedByUse: new Set(typing.meanings.keys()),
    main: start?.main,
    environment: {
      values: [...outer.values, ...members.map((member) => entryOf(member, typing, traits))],
      types: [...outer.types, ...types.map((type) => type.entry)],
      constructors: [...outer.constructors, ...types.flatMap((type) => type.constructors)],
      nextId: typing.solver.nextId,
    },
  };
}

function isType(declaration: Located): declaration is Located<TypeDeclaration> {
  return declaration.tree.kind === "type";
}

function isValue(declaration: Located): declaration is Located<ValueDeclaration> {
  return declaration.tree.kind !== "type";
}

/** Returns the names that are defined twice: a use of one could mean either. */
function reportDuplicates(declarations: readonly Located[], diagnostics: Diagnostic[]): string[] {
  const places = new Map<string, Span>();
  const duplicates: string[] = [];
  for (const { tree, locate } of declarations) {
    const name = tree.name.text;
    const first = places.get(name);
    if (first === undefined) {
      if (name !== "_") places.set(name, locate(tree.name));
      continue;
    }
    duplicates.push(name);
    diagnostics.push({
      severity: "error",
      span: locate(tree.name),
      message: `\`${name}\` is already defined`,
      hint: `the first definition is at ${formatPlace(first)}`,
    });
  }
  return duplicates;
}

/** A constructor means that of the nearest type above its use, or else the last of the layer. */
function resolveValues(
  declarations: readonly Located[],
  types: readonly DeclaredType[],
  globals: Globals,
): ResolvedDefinition[] {
  const variables = new Map<Located, Variable>();
  for (const declaration of declarations.filter(isValue)) {
    const { name } = declaration.tree;
    const variable = globals.newVariable(name.text, declaration.locate(name));
    variables.set(declaration, variable);
    if (name.text !== "_") globals.values.set(name.text, variable.id);
  }
  const showConstructors = (type: DeclaredType): void => {
    for (const entry of type.constructors) globals.constructors.set(entry.name, entry);
  };
  types.forEach(showConstructors);
  let typesPassed = 0;
  return declarations.flatMap((declaration) => {
    const variable = variables.get(declaration);
    if (variable !== undefined && isValue(declaration)) {
      return resolveDefinition(declaration, variable, globals);
    }
    showConstructors(types[typesPassed++]);
    return [];
  });
}

function definitionsOf({ source, binder, value, hoisted }: Inferred, origin: Origin): Definition[] {
  const { markedEffectful, doc } = source;
  return [
    ...hoisted.map((argument) => ({ ...argument, origin, markedEffectful })),
    { binder, value, origin, markedEffectful, doc },
  ];
}

function entryOf(
  { binder }: Inferred,
  { schemes }: Typing,
  traits: ReadonlyMap<number, Traits>,
): ValueEntry {
  const scheme = { ...(schemes.get(binder.id) ?? UNKNOWN_SCHEME), type: binder.type };
  return { name: binder.name, id: binder.id, scheme, traits: traits.get(binder.id) ?? 0 };
}
