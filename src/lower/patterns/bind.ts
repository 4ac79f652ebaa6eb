/** The pattern of a `let` or a parameter: a flat run of tests, each of which fails or goes on. */
import { failure } from "../../ir/build.js";
import type { Atom, Terminator } from "../../ir/ir.js";
import type { Pattern } from "../../types/typed.js";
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

function bindParts(frame: Frame, pattern: Pattern, value: Atom, fail: () => Terminator): void {
  const { layouts } = frame;
  const { type, span } = pattern;
  if (pattern.kind === "bind") frame.declare(pattern.binder, value);
  if (pattern.kind === "signal") {
    const head = frame.project(value, layouts.signal(type), 0, span, nameFor(pattern.head, "head"));
    bindParts(frame, pattern.head, head, fail);
    if (pattern.tail.kind !== "bind") return;
    const shape = layouts.modal("tail", pattern.tail.type);
    frame.locals.set(pattern.tail.binder.id, { kind: "pendingTail", signal: value, shape });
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
