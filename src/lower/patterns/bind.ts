/** The pattern of a `let` or a parameter: a flat run of tests, each of which fails or goes on. */
import { failure, jump } from "../../ir/build.js";
import type { Atom, Terminator } from "../../ir/ir.js";
import type { Pattern } from "../../types/typed.js";
import { patternBinders } from "../../types/walk.js";
import type { Frame } from "../unit.js";
import { type Test, emitIsEqual, emitStringPart, testOf } from "./tests.js";

/** The name for a variable that holds what the pattern matches. */
export function nameFor(pattern: Pattern, otherwise: string): string {
  if (pattern.kind === "wildcard") return "_";
  return pattern.kind === "bind" ? pattern.binder.name : otherwise;
}

function emitTest(
  frame: Frame,
  pattern: Pattern,
  test: Test,
  subject: Atom,
  fail: () => Terminator,
): void {
  const place = pattern.span;
  switch (test.kind) {
    case "only":
    case "either":
      return;
    case "equal":
      return frame.exitUnless(emitIsEqual(frame, subject, test.literal, place), place, fail);
    case "text": {
      const size = frame.primitive("string_size", [subject], place, "size");
      return test.parts.length === 0
        ? frame.exitIf(size, place, fail)
        : frame.exitUnless(size, place, fail);
    }
    case "int":
      return frame.guard(place, (proceed) => {
        const arms = [{ value: test.value, body: frame.block(proceed) }];
        return { kind: "switch", subject, arms, fallback: frame.block(fail), place };
      });
    case "constructor":
      return frame.guard(place, (proceed) => {
        const family = frame.layouts.family(pattern.type).shapes;
        const arms = [{ shape: family[test.tag], body: frame.block(proceed) }];
        return { kind: "case", subject, family, arms, fallback: frame.block(fail), place };
      });
  }
}

/** Tries each alternative in turn. They meet at a join point, whose parameters are the names. */
function bindAlternatives(
  frame: Frame,
  pattern: Pattern & { kind: "or" },
  value: Atom,
  fail: () => Terminator,
): void {
  const { alternatives, span } = pattern;
  const binders = patternBinders(pattern);
  const label = frame.label(binders.map(({ name, type }) => frame.variableOf(name, type)));
  const attempt = (alternative: Pattern, otherwise: () => Terminator): Terminator => {
    bindParts(frame, alternative, value, otherwise);
    const args = binders.map(({ id }) => frame.materialise(frame.locals.get(id)!, span));
    return jump(label, args, span);
  };
  frame.join(label, span, () => {
    for (const each of alternatives.slice(0, -1)) frame.guard(span, (next) => attempt(each, next));
    return attempt(alternatives.at(-1)!, fail);
  });
  binders.forEach((binder, index) => frame.declare(binder, label.params[index]));
}

export function bindParts(
  frame: Frame,
  pattern: Pattern,
  value: Atom,
  fail: () => Terminator,
): void {
  if (pattern.kind === "or") return bindAlternatives(frame, pattern, value, fail);
  const { layouts } = frame;
  const { type, span } = pattern;
  if (pattern.kind === "bind") frame.declare(pattern.binder, value);
  if (pattern.kind === "signal") {
    const head = frame.project(value, layouts.signal(type), 0, span, nameFor(pattern.head, "head"));
    bindParts(frame, pattern.head, head, fail);
    for (const { id } of patternBinders(pattern.tail)) {
      const shape = layouts.modal("tail", pattern.tail.type);
      frame.locals.set(id, { kind: "pendingTail", signal: value, shape });
    }
    return;
  }
  const test = testOf(layouts, pattern);
  if (!test) return;
  emitTest(frame, pattern, test, value, fail);
  const tag = test.kind === "constructor" ? test.tag : 0;
  const parts = test.parts.map((part, index) =>
    test.kind === "text"
      ? emitStringPart(frame, value, index, span, nameFor(part, "part"))
      : frame.project(value, layouts.family(type).shapes[tag], index, span, nameFor(part, "field")),
  );
  test.parts.forEach((part, index) => bindParts(frame, part, parts[index], fail));
}

export function bindPattern(frame: Frame, pattern: Pattern, value: Atom): void {
  bindParts(frame, pattern, value, () =>
    failure("the value does not fit this pattern", pattern.span),
  );
}
