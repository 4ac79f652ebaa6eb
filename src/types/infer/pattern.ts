/** Infers the types of patterns, and declares the names that they bind. */
import type { ConsMeaning } from "./cons.js";
import type { Inference } from "./inference.js";
import { CONS_TAG, listOf, pairOf, typeOfLiteral } from "../../resolve/primitives.js";
import type { Shape } from "../../resolve/resolved.js";
import { checkListedFields } from "./slips.js";
import type { Pattern, PatternForm, Type } from "../typed.js";
import { inferRecordPattern } from "./record.js";

export function inferPattern(shape: Shape, type: Type, context: Inference): Pattern {
  const { solver } = context;
  const { span } = shape;
  const node = (form: PatternForm): Pattern => context.node(form, type, span);
  const expect = (found: Type): void => context.expect(found, { type }, span, true);
  switch (shape.kind) {
    case "wildcard":
      return node({ kind: "wildcard" });
    case "bind": {
      const { variable, isRepeat } = shape;
      const earlier = isRepeat && context.schemes.get(variable.id);
      if (earlier) {
        const reason = `\`${variable.name}\` has one type on both sides of the \`|\``;
        context.expect(type, { type: earlier.type, reason }, span, true);
      }
      return node({ kind: "bind", binder: context.declare(variable, type), isRepeat });
    }
    case "or": {
      const alternatives = shape.alternatives.map((each) => inferPattern(each, type, context));
      return node({ kind: "or", alternatives });
    }
    case "literal":
      expect(typeOfLiteral(shape.literal));
      return node({ kind: "literal", literal: shape.literal });
    case "pair": {
      const parts = [solver.fresh(), solver.fresh()];
      expect(pairOf(parts[0], parts[1]));
      const first = inferPattern(shape.first, parts[0], context);
      return node({ kind: "pair", first, second: inferPattern(shape.second, parts[1], context) });
    }
    case "list": {
      const item = solver.fresh();
      expect(listOf(item));
      return node({
        kind: "list",
        items: shape.items.map((each) => inferPattern(each, item, context)),
      });
    }
    case "construct": {
      const types = context.instantiateConstructor(shape.entry);
      expect(types.result);
      checkListedFields(shape, types.fields, context);
      const fields = shape.fields.map((field, index) =>
        inferPattern(field, types.fields[index], context),
      );
      return node({ kind: "constructor", tag: shape.entry.tag, fields });
    }
    case "record":
      return inferRecordPattern(shape, type, context);
    case "cons": {
      const types = { head: solver.fresh(), tail: solver.fresh(), result: type };
      const spans = { head: shape.head.span, tail: shape.tail.span, result: span };
      const pattern = node({ kind: "wildcard" });
      const settle = (meaning: ConsMeaning): void => {
        Object.assign(pattern, consPattern(meaning, head, tail));
      };
      context.addCons({ isPattern: true, types, spans, settle });
      const head = inferPattern(shape.head, types.head, context);
      const tail = inferPattern(shape.tail, types.tail, context);
      return pattern;
    }
    case "annotated": {
      const annotated = context.instantiateAnnotation(shape.annotation);
      expect(annotated);
      return inferPattern(shape.subject, annotated, context);
    }
    case "invalid":
      for (const part of shape.parts) inferPattern(part, solver.fresh(), context);
      return node({ kind: "wildcard" });
  }
}

function consPattern(meaning: ConsMeaning, head: Pattern, tail: Pattern): PatternForm {
  switch (meaning) {
    case "signal":
      return { kind: "signal", head, tail };
    case "list":
      return { kind: "constructor", tag: CONS_TAG, fields: [head, tail] };
    case "string":
      return { kind: "string", first: head, rest: tail };
  }
}
