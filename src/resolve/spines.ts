/** Resolves juxtaposed items. The head decides how many of the others it takes, and as what. */
import type { FormWord, Syntax, WithOperation, Word } from "../../grammar/tree.js";
import { CompileError, type Span } from "../support/diagnostics/diagnostic.js";
import { counted } from "../support/diagnostics/wording.js";
import { MAX_FIELDS } from "../ir/ir.js";
import type { Home } from "../support/symbols.js";
import { attachFields, fieldsOf, reportFieldCount, resolveConstructor } from "./constructors.js";
import { FOREIGN_WORDS, INFIX_WORDS, infixHint, qualifiedHint } from "./modules/foreign-names.js";
import {
  type LoopTail,
  resolveAll,
  resolvePart,
  resolveTerm,
  type SyntaxOf,
} from "./expressions.js";
import type { ConstructorEntry } from "./names.js";
import type { Shape, Term } from "./resolved.js";
import type { Scope } from "./scope.js";

const OPERANDS: Readonly<Record<FormWord | WithOperation, readonly string[]>> = {
  wait: ["channel"],
  tail: ["signal"],
  watch: ["signal"],
  delay: ["value"],
  sync: ["left", "right"],
  laterapp: ["delayed_function", "later"],
  ostar: ["delayed_function", "delayed"],
  genarray: ["shape", "default"],
  genblocks: ["shape", "default_array"],
  modarray: ["array"],
  fold: ["f", "initial"],
};

const INTRINSIC_PREFIX = "__";

/** The built-ins and the modules of the library do. */
function hasIntrinsics({ origin, file }: Home): boolean {
  return origin === "builtin" || (origin === "library" && file !== undefined);
}

export function resolveSpine(items: readonly Syntax[], span: Span, scope: Scope): Term {
  const [head, ...following] = items;
  if (reportInfixWords(items, scope)) {
    return { kind: "invalid", parts: resolveNames(items, scope), span };
  }
  if (head.kind === "capitalised") return resolveConstruction(head, following, span, scope);
  const written = attachFields(following, scope);
  if (written.length > MAX_FIELDS) {
    const message = `this call has more arguments than the limit of ${MAX_FIELDS}`;
    throw new CompileError(scope.locate(written[MAX_FIELDS]), message);
  }
  if (head.kind === "form" || head.kind === "with") {
    return resolveKeyword(head, written, span, scope);
  }
  if (
    head.kind === "name" &&
    hasIntrinsics(scope.globals.home) &&
    head.text.startsWith(INTRINSIC_PREFIX)
  ) {
    const name = head.text.slice(INTRINSIC_PREFIX.length);
    return { kind: "intrinsic", name, args: resolveAll(written, scope), span };
  }
  const callee = head.kind === "name" ? resolveName(head, scope) : resolveTerm(head, scope);
  if (written.length === 0) return callee;
  return { kind: "apply", callee, args: resolveAll(written, scope), span };
}

/** Reports the `and` of `a and b`, unless the program defines it. Says whether there was one. */
function reportInfixWords(items: readonly Syntax[], scope: Scope): boolean {
  let found = false;
  for (const item of items.slice(1)) {
    if (item.kind !== "name" || !INFIX_WORDS.has(item.text)) continue;
    if (scope.local(item.text) !== undefined || scope.findValue(item.text)) continue;
    scope.reportUnknown(item, "name", item.text, () => infixHint(item.text));
    found = true;
  }
  return found;
}

/** Resolves each item alone, for the names in it. A keyword cannot stand without its operands. */
function resolveNames(items: readonly Syntax[], scope: Scope): Term[] {
  return resolveAll(
    items.filter(({ kind }) => kind !== "form" && kind !== "with"),
    scope,
  );
}

function resolveName(word: Word, scope: Scope): Term {
  const name = word.text;
  const span = scope.locate(word);
  const local = scope.local(name);
  if (local !== undefined) {
    scope.mention(word, { kind: "local", id: local.id });
    return { kind: "local", id: local.id, name, span };
  }
  const { globals } = scope;
  const symbol = scope.findValue(name);
  if (symbol !== undefined) {
    scope.uses.add(symbol.id);
    scope.mention(word, symbol);
    return { kind: "global", id: symbol.id, name, span };
  }
  scope.mention(word, { kind: "unknown" });
  if (name === "_") {
    scope.report(word, "`_` is not a value", "it only stands in patterns, for what is not needed");
  } else if (isJump(name) && scope.loopDepth > 0) {
    const hint =
      "it comes last, outside any `fun` or `delay`, and a sum or a call that it is given needs parentheses";
    scope.report(word, `this \`${name}\` is not in the tail position of its loop`, hint);
  } else {
    scope.reportUnknown(word, "name", name, () => {
      if (scope.beingDefined.includes(name)) {
        return "a plain `let` cannot use its own name; `let fun` can";
      }
      if (isJump(name)) return `\`${name}\` has its special meaning only inside a \`loop\``;
      if (name.includes(".")) return qualifiedHint(name, globals.values);
      return (
        FOREIGN_WORDS.get(name) ??
        globals.suggest(
          name,
          scope.localNames(),
          globals.values.keys(),
          globals.constructors.keys(),
        )
      );
    });
  }
  return { kind: "invalid", parts: [], span };
}

function resolveKeyword(
  head: SyntaxOf<"form" | "with">,
  written: readonly Syntax[],
  span: Span,
  scope: Scope,
): Term {
  const word = head.kind === "form" ? head.text : head.operation;
  const parts = head.kind === "with" ? head.parts.map((part) => resolvePart(part, scope)) : [];
  const all = resolveAll(written, scope);
  const wanted = OPERANDS[word];
  // The result of a `fold` may be a function; that of the others never is.
  if (all.length < wanted.length || (all.length > wanted.length && word !== "fold")) {
    const message = `\`${word}\` takes ${counted(wanted.length, "operand")}, but has ${all.length} here`;
    const hint = `write \`${word} ${wanted.join(" ")}\`, with parentheses around a call`;
    scope.report(
      head.kind === "form" ? head : { start: head.end - word.length, end: head.end },
      message,
      hint,
    );
    return { kind: "invalid", parts: all, span };
  }
  const args = all.slice(0, wanted.length);
  if (head.kind === "form") {
    if (head.text === "delay") return { kind: "delay", body: args[0], span };
    return { kind: "reactive", form: head.text, args, span };
  }
  const loop: Term = { kind: "with", parts, operation: head.operation, args, span };
  if (all.length === args.length) return loop;
  return { kind: "apply", callee: loop, args: all.slice(args.length), span };
}

function resolveConstruction(
  head: Word,
  following: readonly Syntax[],
  span: Span,
  scope: Scope,
): Term {
  const entry = resolveConstructor(head, scope);
  if (entry === undefined) return { kind: "invalid", parts: resolveAll(following, scope), span };
  const written = fieldsOf(entry, following, scope);
  const fields = resolveAll(written.fields, scope);
  if (fields.length === entry.fields.length) return { kind: "construct", entry, fields, span };
  if (fields.length > entry.fields.length || written.areListed) {
    const range = { start: head.start, end: (following.at(-1) ?? head).end };
    reportFieldCount(entry, written, range, scope);
    return { kind: "invalid", parts: fields, span };
  }
  const callee = constructorFunction(entry, scope.locate(head), scope);
  return fields.length === 0 ? callee : { kind: "apply", callee, args: fields, span };
}

function constructorFunction(entry: ConstructorEntry, span: Span, scope: Scope): Term {
  const variables = entry.fields.map((_, index) =>
    scope.globals.newVariable(`field${index}`, span),
  );
  const params = variables.map((variable): Shape => ({ kind: "bind", variable, span }));
  const fields = variables.map(({ id, name }): Term => ({ kind: "local", id, name, span }));
  return { kind: "lambda", params, body: { kind: "construct", entry, fields, span }, span };
}

function isJump(name: string): boolean {
  return name === "next" || name === "break";
}

/** Resolves the end of a path through a loop's body. Only here are `next` and `break` keywords. */
export function resolveJump(syntax: Syntax, scope: Scope, tail: LoopTail): Term {
  const span = scope.locate(syntax);
  const [head, ...following] = syntax.kind === "spine" ? syntax.items : [syntax];
  if (head.kind !== "name" || !isJump(head.text)) {
    const reported = scope.globals.diagnostics.length;
    const parts = [resolveTerm(syntax, scope)];
    if (scope.globals.diagnostics.length === reported) {
      const hint = "to leave the loop with this value, write `break (…)`";
      scope.report(syntax, "this path through the loop ends in neither `next` nor `break`", hint);
    }
    return { kind: "invalid", parts, span };
  }
  const args = resolveAll(attachFields(following, scope), scope);
  const wanted = head.text === "next" ? tail.variableCount : 1;
  if (args.length === wanted) {
    return head.text === "next"
      ? { kind: "next", args, span }
      : { kind: "break", value: args[0], span };
  }
  const message = `this \`${head.text}\` takes ${counted(wanted, "value")}, but has ${args.length}`;
  const rule =
    head.text === "next" ? "give one for each variable of the loop" : "give the result of the loop";
  scope.report(syntax, message, `${rule}, with parentheses around a call`);
  return { kind: "invalid", parts: args, span };
}
