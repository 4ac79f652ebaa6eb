/** `@in_place`, as a rule on the typed source. `docs/in-place.md` has the argument. */
import { isBuiltin } from "../resolve/primitives.js";
import { DataTypes } from "../resolve/type.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { isUsers } from "../support/symbols.js";
import type { Definition, TypedProgram } from "../types/typed.js";
import { ownBinders } from "../types/walk.js";
import { Planner } from "./plan.js";
import { Proof } from "./prove.js";
import { everyPart, isInPlace, Source } from "./source.js";

type Lookup = (id: number) => Definition | undefined;

export function lookupIn(definitions: readonly Definition[]): Lookup {
  const byId = new Map(definitions.map((each) => [each.binder.id, each]));
  return (id) => byId.get(id);
}

/** A generic `+` is in place for numbers, so it is each use for strings that is refused. */
function stringAdditions(definitions: readonly Definition[], added: Set<number>): Diagnostic[] {
  if (added.size === 0) return [];
  const parts = definitions.flatMap(({ value }) => everyPart(value));
  const binders = [...definitions.map(({ binder }) => binder), ...parts.flatMap(ownBinders)];
  const byId = new Map(binders.map((binder) => [binder.id, binder]));
  const uses = parts.filter((part) => part.kind === "global" || part.kind === "local");
  const errors = new Map<unknown, Diagnostic>();
  for (const variable of added) {
    for (const use of uses) {
      const binder = byId.get(use.id);
      const index = binder?.generics.indexOf(variable) ?? -1;
      const type = index < 0 ? undefined : use.typeArguments.at(index);
      if (type?.kind === "variable") added.add(type.id);
      if (!type || !isBuiltin(type, "String")) continue;
      const message = `this use of \`${binder?.name}\` makes an \`@in_place\` function add strings, which builds one`;
      const hint = "use it for numbers only, or write a copy without `@in_place` for strings";
      errors.set(use, { severity: "error", span: use.span, message, hint });
    }
  }
  return [...errors.values()];
}

/** The broken promises of the user's definitions, or of those that `isJudged` picks. */
export function brokenInPlace(
  program: TypedProgram,
  isJudged: (definition: Definition) => boolean = isUsers,
): Diagnostic[] {
  const definitions = program.definitions.filter(isJudged);
  const promising = definitions.filter(isInPlace);
  if (promising.length === 0) return [];
  const source = new Source(new DataTypes(program.dataTypes), lookupIn(program.definitions));
  const planner = new Planner(source);
  const added = new Set<number>();
  const errors = promising.flatMap((definition): Diagnostic | [] => {
    const code = source.codeOf(definition);
    if (!code) {
      const { name, span } = definition.binder;
      const message = `\`@in_place\` is a promise about calls, and \`${name}\` has no parameters`;
      return { severity: "error", span, message, hint: "define it with `fun` and its parameters" };
    }
    const proof = new Proof(source, planner, isInPlace);
    const error = proof.attempt(code);
    proof.additions.forEach((variable) => added.add(variable));
    return error ?? [];
  });
  return [...errors, ...stringAdditions(definitions, added)];
}

/** The user's functions that would keep the promise, if those among them that they call made it. */
export function qualifyingFunctions({ definitions, dataTypes }: TypedProgram): Definition[] {
  const source = new Source(new DataTypes(dataTypes), lookupIn(definitions));
  const planner = new Planner(source);
  const own = definitions.filter(isUsers);
  return own.filter((definition) => {
    const code = source.codeOf(definition);
    const proof = new Proof(source, planner, (each) => isUsers(each) || isInPlace(each));
    return code && !proof.attempt(code) && stringAdditions(own, proof.additions).length === 0;
  });
}
