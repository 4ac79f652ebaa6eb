/** Resolves written types. */
import type { TypeSyntax, Word } from "../../grammar/tree.js";
import { counted } from "../support/diagnostics/wording.js";
import { functionOf, pairOf, UNKNOWN } from "./primitives.js";
import type { Annotation, Variable } from "./resolved.js";
import type { Scope } from "./scope.js";
import type { Type } from "./type.js";
import { expandAlias } from "./aliases.js";

type ResolveVariable = (name: Word) => Type;

export function resolveAnnotation(syntax: TypeSyntax, scope: Scope): Annotation {
  const variables = new Map<string, Variable>();
  const type = resolveType(syntax, scope, (name) => {
    const variable =
      variables.get(name.text) ?? scope.globals.newVariable(name.text, scope.locate(name));
    variables.set(name.text, variable);
    return { kind: "variable", id: variable.id };
  });
  return { type, variables: [...variables.values()] };
}

export function resolveType(whole: TypeSyntax, scope: Scope, variable: ResolveVariable): Type {
  function resolve(syntax: TypeSyntax): Type {
    switch (syntax.kind) {
      case "variable": {
        const type = variable(syntax);
        if (type.kind === "variable") scope.mention(syntax, { kind: "typeVariable", id: type.id });
        return type;
      }
      case "capitalised":
        return applied([syntax]);
      case "spine":
        return applied(syntax.items);
      case "product":
        return pairOf(nested(syntax.left), nested(syntax.right));
      case "arrow":
        return functionOf([nested(syntax.left)], nested(syntax.right));
      case "group":
        if (syntax.items.length === 1) return resolve(syntax.items[0]);
        scope.report(syntax, "commas do not make a type", "the type of a pair is written `A * B`");
        return UNKNOWN;
    }
  }

  function nested(syntax: TypeSyntax): Type {
    scope.descend(syntax);
    const type = resolve(syntax);
    scope.ascend();
    return type;
  }

  function applied([head, ...rest]: readonly TypeSyntax[]): Type {
    if (head.kind !== "capitalised") {
      const hint = "the name of a type comes before its arguments, as in `List 'a`";
      scope.report(head, "this type takes no arguments", hint);
      return UNKNOWN;
    }
    const { types } = scope.globals;
    const entry = scope.findType(head.text);
    if (entry === undefined) {
      scope.reportUnknown(head, "type", head.text, () =>
        scope.globals.suggest(head.text, types.keys()),
      );
      return UNKNOWN;
    }
    scope.mention(head, entry.symbol);
    const args = argumentsOf(entry.arity, rest);
    if (args.length === entry.arity) {
      if (entry.alias) return expandAlias(entry.alias, args.map(nested), scope.locate(head));
      return { kind: "constructed", symbol: entry.symbol, args: args.map(nested) };
    }
    const message = `the type \`${head.text}\` takes ${counted(entry.arity, "argument")}, but has ${args.length} here`;
    const mayMeanPair = entry.arity > 0 && args.length > entry.arity;
    const hint = mayMeanPair ? "the type of a pair is written `(A * B)`" : undefined;
    scope.report({ start: head.start, end: (rest.at(-1) ?? head).end }, message, hint);
    return UNKNOWN;
  }

  return resolve(whole);
}

/** Arguments are written `Name (A, B)` or `Name A B`; `Later Signal A` is `Later (Signal A)`. */
function argumentsOf(arity: number, rest: readonly TypeSyntax[]): readonly TypeSyntax[] {
  const [first] = rest;
  if (rest.length === 1 && first.kind === "group") return first.items;
  if (arity !== 1 || rest.length < 2 || first.kind !== "capitalised") return rest;
  return [{ kind: "spine", items: rest, start: first.start, end: rest[rest.length - 1].end }];
}
