/**
 * Writes an `@extern` function as an ordinary one over a row of flat values. A handle is its number,
 * and 0 is NULL. An array is its printed text. A string that may be NULL has a byte in front, and is
 * empty for NULL. `runtime-c/platform/hosted/foreign/values.c` is the other side.
 */
import { type ForeignFunction, HANDLE_ROW, type Passed } from "../../ir/foreign.js";
import type { OutsideType } from "../../ir/outside.js";
import { primitiveNameOf } from "../../ir/row-names.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import type { ConstructorEntry } from "../names.js";
import { BOOL, FLOAT, INT, partsOf, STRING, UNIT } from "../primitives.js";
import type { Shape, Term, TermBinding } from "../resolved.js";
import type { Globals } from "../scope.js";
import type { Type } from "../type.js";
import { HANDLE_FIELDS } from "./handles.js";

const FLAT_TYPES = { unit: UNIT, int: INT, float: FLOAT, bool: BOOL, string: STRING };
const NONE_TAG = 0;
const SOME_TAG = 1;

const OPEN_HANDLE = primitiveNameOf({
  name: HANDLE_ROW,
  value: "unit",
  argument: { least: 0n, most: 0n },
  feature: "foreign",
});

interface Local {
  readonly pattern: Shape;
  readonly term: Term;
}

interface Parameter extends Local {
  readonly type: Type;
  readonly passed: Passed;
}

function flatTypeOf({ kind }: Passed): OutsideType & keyof typeof FLAT_TYPES {
  if (kind === "handle") return "int";
  return kind === "array" ? "string" : kind;
}

export class CallWriter {
  private readonly span: Span;

  constructor(
    private readonly foreign: ForeignFunction,
    private readonly globals: Globals,
  ) {
    this.span = foreign.span;
  }

  definition(type: Type): Term {
    const { foreign, span } = this;
    let resultType = type;
    const params = foreign.params.map((passed): Parameter => {
      const [from, to] = partsOf(resultType);
      resultType = to;
      return { ...this.local("argument"), type: from, passed };
    });
    const sent = params.filter(({ passed }) => passed.kind !== "unit");
    const result = flatTypeOf(foreign.result);
    const primitive = primitiveNameOf({
      name: foreign.row,
      params: sent.map(({ passed }) => flatTypeOf(passed)),
      result,
      feature: "foreign",
    });
    const args = sent.map((param) => this.flattened(param));
    const flat = this.local("flat");
    const built = this.local("result");
    const bindings = [
      { pattern: flat.pattern, value: this.intrinsic(primitive, FLAT_TYPES[result], ...args) },
      { pattern: built.pattern, value: this.built(flat.term, resultType) },
      ...params.flatMap((param) => this.keptAlive(param)),
    ].map((binding) => ({ ...binding, recursive: false }));
    const body: Term = { kind: "let", bindings, body: built.term, span };
    if (params.length === 0) return body;
    return { kind: "lambda", params: params.map(({ pattern }) => pattern), body, span };
  }

  private flattened(param: Parameter): Term {
    const { passed, term } = param;
    if (passed.kind === "array") return this.intrinsic("show", STRING, term);
    if (passed.kind === "handle") return this.withHandle(param, (number) => number, this.int(0));
    if (passed.kind !== "string" || !passed.isOptional) return term;
    const text = this.local("text");
    const marked = this.intrinsic("string_concat", STRING, this.string("="), text.term);
    return this.matchOption(param, text.pattern, marked, this.string(""));
  }

  /** The handle would close if its channel went before the call that uses its number. */
  private keptAlive(param: Parameter): Omit<TermBinding, "recursive">[] {
    if (param.passed.kind !== "handle") return [];
    const { span } = this;
    const value = this.withHandle(
      param,
      (_, channel) => this.intrinsic("keep_alive", UNIT, channel),
      { kind: "literal", literal: { kind: "unit" }, span },
    );
    return [{ pattern: { kind: "wildcard", span }, value }];
  }

  private withHandle(
    param: Parameter,
    use: (number: Term, channel: Term) => Term,
    none: Term,
  ): Term {
    const { span } = this;
    const isOptional = param.passed.kind === "handle" && param.passed.isOptional;
    const entry = this.entry(isOptional ? partsOf(param.type)[0] : param.type, 0, HANDLE_FIELDS);
    const [number, channel] = [this.local("number"), this.local("channel")];
    const fields = [number.pattern, channel.pattern];
    const pattern: Shape = { kind: "construct", entry, fields, span };
    const body = use(number.term, channel.term);
    if (isOptional) return this.matchOption(param, pattern, body, none);
    return { kind: "match", subject: param.term, arms: [{ pattern, body }], span };
  }

  private matchOption({ term, type }: Parameter, inside: Shape, some: Term, none: Term): Term {
    const { span } = this;
    const entry = this.entry(type, SOME_TAG, partsOf(type));
    const arms = [
      { pattern: { kind: "construct", entry, fields: [inside], span }, body: some },
      { pattern: { kind: "wildcard", span }, body: none },
    ] as const;
    return { kind: "match", subject: term, arms, span };
  }

  private built(flat: Term, type: Type): Term {
    const { span } = this;
    const { result, symbol } = this.foreign;
    if (result.kind !== "string" && result.kind !== "handle") return flat;
    const inner = result.isOptional ? partsOf(type)[0] : type;
    const size = result.kind === "string" ? this.intrinsic("string_size", INT, flat) : flat;
    const value =
      result.kind === "string"
        ? this.intrinsic("string_copy", STRING, flat, this.int(1), size)
        : this.construct(inner, 0, HANDLE_FIELDS, [
            flat,
            this.intrinsic(OPEN_HANDLE, HANDLE_FIELDS[1], flat),
          ]);
    const whenTrue = result.isOptional
      ? this.construct(type, NONE_TAG, [], [])
      : this.intrinsic("fail", type, this.string(`\`${symbol}\` gave NULL`));
    const whenFalse = result.isOptional ? this.construct(type, SOME_TAG, [inner], [value]) : value;
    const condition: Term = {
      kind: "binary",
      operator: "==",
      left: size,
      right: this.int(0),
      span,
    };
    return { kind: "if", condition, whenTrue, whenFalse, span };
  }

  /** Made here, since the program may hide `Some`, and no name leads to a handle's constructor. */
  private entry(result: Type, tag: number, fields: readonly Type[]): ConstructorEntry {
    const symbol = this.globals.newSymbol("constructor", this.foreign.symbol);
    return { symbol, tag, parameters: [], fields, result };
  }

  private construct(type: Type, tag: number, types: readonly Type[], fields: Term[]): Term {
    return { kind: "construct", entry: this.entry(type, tag, types), fields, span: this.span };
  }

  private intrinsic(name: string, type: Type, ...args: Term[]): Term {
    const { span } = this;
    const subject: Term = { kind: "intrinsic", name, args, span };
    return { kind: "annotated", subject, annotation: { type, variables: [] }, span };
  }

  private local(name: string): Local {
    const { span } = this;
    const variable = this.globals.newVariable(name, span);
    const term: Term = { kind: "local", id: variable.id, name, span };
    return { pattern: { kind: "bind", variable, span }, term };
  }

  private int(value: number): Term {
    return { kind: "literal", literal: { kind: "int", digits: String(value) }, span: this.span };
  }

  private string(text: string): Term {
    return { kind: "literal", literal: { kind: "string", text }, span: this.span };
  }
}
