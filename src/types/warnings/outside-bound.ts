/**
 * The places in the user's source that make what constant-time memory management does not cover.
 * A value is listed where it is made, since which drop is its last is only known at run time.
 */
import { isBuiltin } from "../../resolve/primitives.js";
import { DataTypes } from "../../resolve/type.js";
import type { Diagnostic, Span } from "../../support/diagnostics/diagnostic.js";
import { isUsers } from "../../support/symbols.js";
import { mayHold } from "../holds.js";
import type { Definition, Expression, Pattern, Type } from "../typed.js";
import type { TypedProgram } from "../typed.js";
import { children, subpatterns } from "../walk.js";

const REASONS = {
  string: "a string takes time and memory by its length",
  array: "an array is made and copied in time that grows with its size",
  signal: "a signal, timer or port is torn down at once, with all that only it waits on",
  holder: "data that holds a signal is freed at once, cell by cell",
} as const;

type Reason = keyof typeof REASONS;

const REACTIVE_TYPES = ["Signal", "Later", "Chan"];

/** What is proven to work in place makes no array and no cell: they are listed where they are made. */
function isRuledOut(reason: Reason, { attributes }: Definition): boolean {
  return (reason === "array" || reason === "holder") && attributes.includes("@in_place");
}

function resultOf(type: Type): Type {
  return type.kind === "function" ? resultOf(type.to) : type;
}

function stringPatternsIn(pattern: Pattern): Pattern[] {
  return pattern.kind === "string" ? [pattern] : subpatterns(pattern).flatMap(stringPatternsIn);
}

class Finder {
  /** One for each reason on a line, which is the outermost. */
  readonly found = new Map<string, Diagnostic>();
  private readonly dataTypes: DataTypes;
  private readonly library: ReadonlyMap<number, Definition>;

  constructor({ dataTypes, definitions }: TypedProgram) {
    this.dataTypes = new DataTypes(dataTypes);
    const library = definitions.filter((definition) => !isUsers(definition));
    this.library = new Map(library.map((each) => [each.binder.id, each]));
  }

  visit(expression: Expression, owner: Definition): void {
    for (const reason of this.reasonsFor(expression)) {
      if (!isRuledOut(reason, owner)) this.report(reason, expression.span);
    }
    if (expression.kind === "match") {
      const patterns = expression.arms.flatMap((arm) => stringPatternsIn(arm.pattern));
      for (const { span } of patterns) this.report("string", span);
    }
    for (const child of children(expression)) this.visit(child, owner);
  }

  private report(reason: Reason, span: Span): void {
    const key = `${reason} ${span.line} ${span.file}`;
    const message = `outside the constant-time bound: ${REASONS[reason]}`;
    if (!this.found.has(key)) this.found.set(key, { severity: "warning", span, message });
  }

  private reasonsFor(expression: Expression): Reason[] {
    switch (expression.kind) {
      case "global":
        return this.madeByLibrary(expression.id);
      case "binary":
        return isBuiltin(expression.type, "String") ? ["string"] : [];
      case "with":
        return expression.operation === "fold" ? [] : ["array"];
      case "reactive":
        return expression.form === "signal" ? ["signal"] : [];
      case "construct":
        return expression.fields.length > 0 && this.isHolder(expression.type) ? ["holder"] : [];
      case "list":
        return expression.items.length > 0 && this.isHolder(expression.type) ? ["holder"] : [];
      case "pair":
      case "apply":
        return this.isHolder(expression.type) ? ["holder"] : [];
      default:
        return [];
    }
  }

  /** By its declared type: a function that gives an `'a` only passes on what was made elsewhere. */
  private madeByLibrary(id: number): Reason[] {
    const declared = this.library.get(id)?.binder.type;
    if (!declared) return [];
    const gives = (...names: string[]): boolean => this.holds(resultOf(declared), names);
    const reasons: Reason[] = [];
    if (gives("String")) reasons.push("string");
    if (gives("Array")) reasons.push("array");
    if (gives("Signal")) reasons.push("signal");
    return reasons;
  }

  private isHolder(type: Type): boolean {
    return !isBuiltin(type, ...REACTIVE_TYPES) && this.holds(type, REACTIVE_TYPES);
  }

  private holds(type: Type, names: readonly string[]): boolean {
    return mayHold(type, this.dataTypes, (part) => isBuiltin(part, ...names));
  }
}

/** As warnings, in the order of each file's text. */
export function placesOutsideBound(program: TypedProgram): Diagnostic[] {
  const finder = new Finder(program);
  for (const each of program.definitions.filter(isUsers)) finder.visit(each.value, each);
  return [...finder.found.values()].sort(
    ({ span: left }, { span: right }) =>
      left.file.localeCompare(right.file) || left.start - right.start,
  );
}
