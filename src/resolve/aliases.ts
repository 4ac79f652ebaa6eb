/** An alias is written out wherever it is used, so no later stage knows of it. */
import type { TypeDeclaration, TypeSyntax } from "../../grammar/tree.js";
import { CompileError, type Span } from "../support/diagnostics/diagnostic.js";
import { abbreviate } from "../support/diagnostics/wording.js";
import { stronglyConnectedComponents } from "../support/graph.js";
import { formatCount, MAX_TYPE_SIZE } from "../syntax/limits.js";
import type { Located } from "../syntax/parse.js";
import type { Alias } from "./names.js";
import { mapParts, UNKNOWN } from "./primitives.js";
import { type Globals, Scope } from "./scope.js";
import type { Type } from "./type.js";

/** A few aliases can double a type's size each, so its parts are counted as it is written out. */
export function expandAlias({ parameters, type }: Alias, args: readonly Type[], span: Span): Type {
  let size = 0;
  const copy = (part: Type, replacing: readonly number[]): Type => {
    const position = part.kind === "variable" ? replacing.indexOf(part.id) : -1;
    if (position >= 0) return copy(args[position], []);
    if (++size > MAX_TYPE_SIZE) {
      const message = `this alias stands for a type of more than ${formatCount(MAX_TYPE_SIZE)} parts, which is the limit`;
      throw new CompileError(span, message, "a record or a data type keeps a type small");
    }
    return mapParts(part, (inner) => copy(inner, replacing));
  };
  return copy(type, parameters);
}

function namesIn(whole: TypeSyntax): string[] {
  const names: string[] = [];
  const pending = [whole];
  for (let syntax = pending.pop(); syntax !== undefined; syntax = pending.pop()) {
    if (syntax.kind === "capitalised") names.push(syntax.text);
    else if ("items" in syntax) syntax.items.forEach((item) => pending.push(item));
    else if ("left" in syntax) pending.push(syntax.left, syntax.right);
  }
  return names;
}

/**
 * The positions of the declarations, each after the aliases that it mentions. An alias on a cycle
 * is reported, and stands for an unknown type while the cycle is declared.
 */
export function declarationOrder(
  declarations: readonly Located<TypeDeclaration>[],
  globals: Globals,
): number[] {
  const aliases = new Map<string, number>();
  declarations.forEach(({ tree }, position) => {
    if (tree.form === "alias") aliases.set(tree.name.text, position);
  });
  const graph = declarations.map(({ tree }) =>
    tree.form === "alias" ? namesIn(tree.type).flatMap((name) => aliases.get(name) ?? []) : [],
  );
  const components = stronglyConnectedComponents(graph);
  for (const component of components) {
    if (component.length === 1 && !graph[component[0]].includes(component[0])) continue;
    reportCycle(
      component.map((position) => declarations[position]),
      globals,
    );
  }
  const order = components.flat();
  const isAlias = (position: number): boolean => declarations[position].tree.form === "alias";
  return [...order.filter(isAlias), ...order.filter((position) => !isAlias(position))];
}

function reportCycle(members: readonly Located<TypeDeclaration>[], globals: Globals): void {
  const [{ tree: first, locate }, ...others] = members;
  const through = others.map(({ tree }) => `\`${tree.name.text}\``).join(", ");
  const route = others.length === 0 ? "" : `, through ${abbreviate(through, 200)}`;
  new Scope(globals, locate).report(
    first.name,
    `the alias \`${first.name.text}\` stands for a type that contains itself${route}`,
    "only a record or a type with constructors can be recursive; declare one of those instead",
  );
  for (const { tree, locate } of members) {
    const entry = globals.types.get(tree.name.text)!;
    const alias = { parameters: [], type: UNKNOWN, span: locate(tree.name) };
    globals.types.set(entry.name, { ...entry, alias });
  }
}

/** `type Name = String` declares a constructor `String`, which is seldom what was meant. */
export function warnIfMeantAsAlias(tree: TypeDeclaration, scope: Scope): void {
  if (tree.form !== "variants" || tree.variants.length !== 1 || tree.hasFirstBar) return;
  const [{ name, fields }] = tree.variants;
  const arity = scope.globals.types.get(name.text)?.arity;
  if (name.text === tree.name.text || arity !== fields.length) return;
  const head = [tree.name, ...tree.parameters].map(({ text }) => text).join(" ");
  const meant = arity === 0 ? name.text : `${name.text}(…)`;
  scope.warn(
    scope.locate(name),
    `this declares a constructor \`${name.text}\`, and does not mean the type \`${name.text}\``,
    `for another name of the type, write \`type alias ${head} = ${meant}\`; for a constructor, put \`|\` before it`,
  );
}
