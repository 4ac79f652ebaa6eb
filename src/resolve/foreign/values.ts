/** Checks an `@extern` value: a function, a constant or a channel. */
import type { Attribute, TypeSyntax, ValueDeclaration } from "../../../grammar/tree.js";
import { type ForeignFunction, HANDLE_ROW, type Passed } from "../../ir/foreign.js";
import { LIBRARY_OUTSIDE } from "../../ir/outside.js";
import { primitiveNameOf } from "../../ir/row-names.js";
import { checksumOf } from "../../support/values/checksum.js";
import { resolveAnnotation } from "../annotations.js";
import { builtinName, partsOf } from "../primitives.js";
import type { Term } from "../resolved.js";
import type { Scope } from "../scope.js";
import type { Type } from "../type.js";
import { CallWriter } from "./calls.js";
import { handleTypeOf } from "./handles.js";
import { externAttribute, wordsOf } from "./words.js";

export interface ResolvedExtern {
  readonly value: Term;
  readonly foreign?: ForeignFunction;
}

type Scalar = "unit" | "int" | "float" | "bool";

const SCALARS: ReadonlyMap<string, Scalar> = new Map([
  ["Unit", "unit"],
  ["Int", "int"],
  ["Float", "float"],
  ["Bool", "bool"],
]);

const TYPES_HINT =
  "C takes and gives Int, Float, Bool, Unit, String and `@extern` types, and an Option of the " +
  "last two; it also takes Array Int and Array Float";

function passedAs(type: Type, isOptional = false): Passed | undefined {
  const name = builtinName(type);
  const handle = type.kind === "constructed" ? handleTypeOf(type.symbol) : undefined;
  if (handle !== undefined) return { kind: "handle", isOptional, type: handle };
  if (name === "String") return { kind: "string", isOptional };
  if (isOptional) return undefined;
  if (name === "Option") return passedAs(partsOf(type)[0], true);
  if (name === "Array") {
    const element = SCALARS.get(builtinName(partsOf(type)[0]));
    return element === "int" || element === "float" ? { kind: "array", element } : undefined;
  }
  const kind = SCALARS.get(name);
  return kind && { kind };
}

/** It leaves places out, so a recording outlasts an edit of the source. */
function rowNameOf(foreign: Omit<ForeignFunction, "row">): string {
  const meaning = JSON.stringify(foreign, (key, value: unknown) =>
    key === "span" ? undefined : value,
  );
  return `c_${foreign.symbol}_${checksumOf(meaning).toString(36)}`;
}

class Extern {
  constructor(
    private readonly tree: ValueDeclaration,
    private readonly attribute: Attribute,
    private readonly written: TypeSyntax,
    private readonly scope: Scope,
  ) {}

  channel(type: Type): ResolvedExtern | undefined {
    const { attribute, scope } = this;
    if (attribute.args.length !== 1) {
      const hint = 'write it as in `@extern("button") let button : Chan Int`';
      return this.refuse(attribute, "an `@extern` channel has one name, and no header", hint);
    }
    const [name] = wordsOf(attribute, ["name"], scope) ?? [];
    if (name === undefined) return undefined;
    if (name === HANDLE_ROW || LIBRARY_OUTSIDE.channels.some((row) => row.name === name)) {
      const message = `the library has a channel named \`${name}\``;
      return this.refuse(attribute.args[0], message, "choose another name");
    }
    const value = SCALARS.get(builtinName(partsOf(type)[0]));
    if (value === undefined) {
      const hint = "send a number, and fetch the rest with an `@extern` function";
      return this.refuse(this.written, "C can send only an Int, a Float, a Bool or Unit", hint);
    }
    const opener = primitiveNameOf({ name, value, feature: "foreign" });
    const span = scope.locate(this.tree.name);
    return { value: { kind: "intrinsic", name: opener, args: [], span } };
  }

  function(type: Type): ResolvedExtern | undefined {
    const { attribute, scope } = this;
    if (attribute.args.length !== 2) {
      const hint = 'write it as in `@extern("math.h", "cbrt") let cube_root : Float -> Float`';
      return this.refuse(attribute, "an `@extern` function names a header and a C function", hint);
    }
    const words = wordsOf(attribute, ["header", "name"], scope);
    if (words === undefined) return undefined;

    const params: Passed[] = [];
    let resultType = type;
    while (resultType.kind === "function") {
      const param = passedAs(resultType.from);
      if (param === undefined) {
        const message = `C cannot take parameter ${params.length + 1} of this function`;
        return this.refuse(this.written, message, TYPES_HINT);
      }
      params.push(param);
      resultType = resultType.to;
    }
    const result = passedAs(resultType);
    if (result === undefined || result.kind === "array") {
      return this.refuse(this.written, "C cannot give a result of this type", TYPES_HINT);
    }
    if (params.length === 0 && result.kind === "unit") {
      const hint = "a C function without parameters or a result is a `Unit -> Unit`";
      return this.refuse(this.written, "a constant of C cannot be Unit", hint);
    }
    const [header, symbol] = words;
    const declared = { header, symbol, params, result, span: scope.locate(this.tree.name) };
    const foreign = { ...declared, row: rowNameOf(declared) };
    return { value: new CallWriter(foreign, scope.globals).definition(type), foreign };
  }

  private refuse(...complaint: Parameters<Scope["report"]>): undefined {
    this.scope.report(...complaint);
    return undefined;
  }
}

export function resolveExtern(tree: ValueDeclaration, scope: Scope): ResolvedExtern {
  const span = scope.locate(tree.name);
  const invalid: Term = { kind: "invalid", parts: [], span };
  const attribute = externAttribute(tree.attributes);
  if (attribute === undefined || tree.annotation === null) {
    scope.report(tree.name, "a value that is defined in C needs `@extern` and a type");
    return { value: invalid };
  }
  const annotation = resolveAnnotation(tree.annotation, scope);
  const { type } = annotation;
  const extern = new Extern(tree, attribute, tree.annotation, scope);
  const form = builtinName(type) === "Chan" ? "channel" : "function";
  const resolved = scope.isDamaged ? undefined : extern[form](type);
  const subject = resolved?.value ?? invalid;
  return { value: { kind: "annotated", subject, annotation, span }, foreign: resolved?.foreign };
}
