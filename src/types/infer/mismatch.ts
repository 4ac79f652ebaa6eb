/** Words type errors. */
import type { Home } from "../../support/symbols.js";
import type { Diagnostic, Span } from "../../support/diagnostics/diagnostic.js";
import { abbreviate } from "../../support/diagnostics/wording.js";
import type { Cons, ConsProblem } from "./cons.js";
import { builtinName } from "../../resolve/primitives.js";
import { obstacleToOrder } from "../ordering.js";
import { createTypePrinter } from "../print.js";
import type { Failure, Solver } from "./solver.js";
import type { Type } from "../typed.js";

export interface Mismatch {
  readonly span: Span;
  readonly isPattern: boolean;
  readonly found: Type;
  readonly expected: Type;
  readonly failure: Failure;
  /** Why that type was expected: the hint if there is no better. */
  readonly reason?: string;
  readonly reasonComesFirst?: boolean;
  readonly recursiveCallee?: string;
}

const LONGEST_TYPE = 200;

const OPERAND_TYPES = { numeric: "Int or Float", addable: "Int, Float or String" };

/** By the names of the type that was found and of the one that was expected. */
const CONVERSIONS: Readonly<Record<string, string>> = {
  "Int String": "`string_of_int` turns an Int into a String",
  "Float String": "`string_of_float` turns a Float into a String",
  "String Int": "`parse_int` reads an Int from a String, and `string_of_int` goes the other way",
  "Int Float": "Int and Float do not mix; write `1.0`, or convert with `float_of_int`",
  "Float Int": "Int and Float do not mix; convert with `int_of_float` or `float_of_int`",
  "Signal Later": "`tail s` is the later part of a signal `s`",
  "Later Signal":
    "this value only exists later; `x :: later` starts a signal before it, and `f |> later` uses it when it arrives",
  "-> Later": "`f |> x` has the function on its left, and a Later value on its right",
  "Chan Later": "`wait c` is the next value on a channel `c`",
  "Chan Signal": "`init_signal c x` is a signal that starts at `x` and follows a channel `c`",
  "List Array": "`array_of_list` turns a list into an array",
  "Array List": "`array_to_list` turns an array into a list",
  "Later Delayed": "a Later value waits for an event, while `delay e` is ready at any later time",
  "Delayed Later": "a Later value waits for an event, while `delay e` is ready at any later time",
};

/** Prints types with the variable names of the annotations that they come from. */
export function printerFor(solver: Solver<Cons>, types: readonly Type[]): (type: Type) => string {
  const written = new Map<number, string>();
  const taken = new Set<string>();
  for (const id of types.flatMap((type) => [...solver.variablesOf(type)])) {
    const name = solver.writtenName(id);
    if (name === undefined || taken.has(name)) continue;
    written.set(id, name);
    taken.add(name);
  }
  const print = createTypePrinter(written);
  return (type) => abbreviate(print(solver.substitute(type, new Map())), LONGEST_TYPE);
}

export function mismatchError(solver: Solver<Cons>, mismatch: Mismatch): Diagnostic {
  const { span, found, expected, failure, reason } = mismatch;
  const print = printerFor(solver, [found, expected]);
  const subject = mismatch.isPattern ? "this pattern" : "this";
  const error = (message: string, hint?: string): Diagnostic => ({
    severity: "error",
    span,
    message,
    hint,
  });
  const plain = (): string =>
    `${subject} has type ${print(found)}, but ${print(expected)} is expected`;
  switch (failure.kind) {
    case "different":
      return error(
        plain(),
        differenceHint(solver, failure.found, failure.expected, mismatch) ?? reason,
      );
    case "infinite":
      return error(
        `${plain()}, which would make an infinite type`,
        mismatch.recursiveCallee === undefined
          ? "no type can contain itself; look for a missing or spare argument"
          : `inside its own recursive group ${mismatch.recursiveCallee} has one type, so it cannot be called at another`,
      );
    case "written":
      return error(
        plain(),
        `${failure.name} comes from an annotation, so it stands for any type, not just ${print(failure.type)}`,
      );
    case "unordered": {
      const { type, part } = failure;
      const obstacle = obstacleToOrder(part);
      const isItself = type === part && builtinName(part) !== "";
      const why = isItself ? `${obstacle} has no order` : `it holds ${obstacle}`;
      const hint = isItself ? operandHint(part) : undefined;
      return error(
        `${print(type)} cannot be ordered, because ${why}`,
        hint ?? "compare a part that is plain data, as `list_sort_by` does with its key",
      );
    }
    case "operands": {
      const allowed = OPERAND_TYPES[failure.operands];
      const message =
        solver.resolve(found) === failure.type
          ? `${subject} has type ${print(found)}, but an operator needs ${allowed}`
          : `an operator needs ${allowed}, but ${print(failure.type)} is expected of ${subject}`;
      return error(message, operandHint(failure.type) ?? reason);
    }
  }
}

function operandHint(type: Type): string | undefined {
  if (builtinName(type) === "->") {
    return "this is a function; an argument may be missing, and a negative one needs parentheses";
  }
  return builtinName(type) === "List" ? "lists are joined with `list_append`" : wrapperHint(type);
}

/** For a value that was used in place of what it holds. */
function wrapperHint(found: Type): string | undefined {
  switch (builtinName(found)) {
    case "Later":
      return "this value only exists later; `f |> value` applies a function to it when it arrives";
    case "Delayed":
      return "this value only exists later; `ostar` and `laterapp` can use it then";
    case "Signal":
      return "`head s` is the present value of a signal, and `map f s` follows it over time";
    case "Option":
      return "an Option may be `None`; take it apart with `match`";
    case "->":
      return "this is a function; an argument may be missing";
    default:
      return undefined;
  }
}

function differenceHint(
  solver: Solver<Cons>,
  found: Type,
  expected: Type,
  whole: Mismatch,
): string | undefined {
  const foundName = builtinName(found);
  const expectedName = builtinName(expected);
  if (found.kind === "constructed" && expected.kind === "constructed") {
    const { name, home } = found.symbol;
    if (name === expected.symbol.name && home.file !== expected.symbol.home.file) {
      const [given, wanted] = [home, expected.symbol.home].map(describeHome);
      return `these are two types named ${name}: this is that of ${given}, but that of ${wanted} is expected`;
    }
    if (name === expected.symbol.name) {
      return `these are two types named ${name}: one shadows the other`;
    }
  }
  if (whole.isPattern) return expectedName === "Later" ? wrapperHint(expected) : undefined;
  const conversion = CONVERSIONS[`${foundName} ${expectedName}`] as string | undefined;
  if (conversion !== undefined) return conversion;
  if (solver.resolve(whole.found) !== found) return undefined;
  if (expectedName === "Delayed") return "`delay e` makes a Delayed value";
  if (whole.reasonComesFirst) return undefined;
  const constant =
    expectedName === "Signal" ? "`const x` is a signal that stays at `x`" : undefined;
  return wrapperHint(found) ?? constant;
}

export function consError(solver: Solver<Cons>, problem: ConsProblem): Diagnostic {
  const { cons, role } = problem;
  const type = cons.types[role];
  const span = cons.spans[role];
  if (problem.kind === "mismatch") {
    const [found, expected] = role === "result" ? [problem.wanted, type] : [type, problem.wanted];
    const reason = `this \`::\` is that of a ${cons.meaning ?? "list"}`;
    return mismatchError(solver, {
      span,
      isPattern: cons.isPattern,
      found,
      expected,
      failure: problem.failure,
      reason,
    });
  }
  const printed = printerFor(solver, [type])(type);
  const name = builtinName(solver.resolve(type));
  let hint: string | undefined;
  if (name === "String") hint = "strings are joined with `+`";
  else if (name === "Signal") hint = CONVERSIONS["Signal Later"];
  else if (name === "Chan") hint = "`mk_sig (wait c)` is the later signal of a channel `c`";
  else if (name === "Later" && cons.isPattern) hint = wrapperHint(solver.resolve(type));
  const makes = cons.isPattern
    ? "matches a list, a signal or a string"
    : "builds a list or a signal";
  const message =
    role === "result"
      ? `\`::\` ${makes}, but ${printed} is expected`
      : `this has type ${printed}, but what follows \`::\` must be a list or a Later signal`;
  return { severity: "error", span, message, hint };
}

function describeHome({ origin, file }: Home): string {
  return file ?? (origin === "user" ? "the program" : "the library");
}
