/** Resolves patterns, and binds their names in the scope. */
import type { PatternSyntax } from "../../grammar/tree.js";
import { PatternNames } from "./alternatives.js";
import { literalOf } from "./literals.js";
import { fieldsOf, reportFieldCount, resolveConstructor } from "./constructors.js";
import { negated } from "./desugar.js";
import { resolveAnnotation } from "./annotations.js";
import type { Shape } from "./resolved.js";
import type { Scope } from "./scope.js";
import { resolveLabelled } from "./records.js";

export function resolvePattern(whole: PatternSyntax, scope: Scope): Shape {
  const names = new PatternNames(scope);

  /** The item at `index` of a tuple or list is as deep as the cells that lead to it. */
  function nested(syntax: PatternSyntax, index = 0): Shape {
    scope.descend(syntax, 1 + index);
    const shape = resolve(syntax);
    scope.ascend(1 + index);
    return shape;
  }

  function resolve(syntax: PatternSyntax): Shape {
    const span = scope.locate(syntax);
    switch (syntax.kind) {
      case "constant":
        return { kind: "literal", literal: literalOf(syntax, scope.report), span };
      case "prefix":
        return resolve(negated(syntax.operand, syntax));
      case "name":
        return syntax.text === "_" ? { kind: "wildcard", span } : names.bind(syntax);
      case "capitalised":
        return construct(syntax, [syntax]);
      case "spine":
        return construct(syntax, syntax.items);
      case "group":
        if (syntax.items.length === 0) return { kind: "literal", literal: { kind: "unit" }, span };
        if (syntax.items.length === 1) return resolve(syntax.items[0]);
        return syntax.items.map(nested).reduceRight((second, first, index) => ({
          kind: "pair",
          first,
          second,
          span: index === 0 ? span : { ...first.span, end: second.span.end },
        }));
      case "list":
        return { kind: "list", items: syntax.items.map(nested), span };
      case "record":
        return { kind: "record", fields: resolveLabelled(syntax.fields, nested, scope), span };
      case "or":
        return { kind: "or", alternatives: names.alternatives(syntax.items, nested), span };
      case "cons":
        return { kind: "cons", head: nested(syntax.left), tail: nested(syntax.right), span };
      case "annotated": {
        const subject = nested(syntax.subject);
        return {
          kind: "annotated",
          subject,
          annotation: resolveAnnotation(syntax.type, scope),
          span,
        };
      }
    }
  }

  function construct(syntax: PatternSyntax, [head, ...following]: readonly PatternSyntax[]): Shape {
    const span = scope.locate(syntax);
    const entry = head.kind === "capitalised" ? resolveConstructor(head, scope) : undefined;
    const written = entry && fieldsOf(entry, following, scope);
    const fields = (written?.fields ?? following).map((field) => nested(field));
    if (fields.length === entry?.fields.length) return { kind: "construct", entry, fields, span };
    if (entry && written) reportFieldCount(entry, written, syntax, scope);
    return { kind: "invalid", parts: fields, span };
  }

  return resolve(whole);
}
