/** Atoms as C expressions, and the static cells behind the immortal ones. */
import { postorder } from "../../src/support/graph.js";
import { valueReprOf } from "../../src/ir/build.js";
import type { Atom, Constant, Literal } from "../../src/ir/ir.js";
import type { Callees } from "./callees.js";
import type { Closures } from "./closures.js";
import type { StaticData } from "./data.js";
import type { Shapes } from "./shapes.js";
import {
  MEMBERS,
  bytesLiteral,
  floatLiteral,
  identifier,
  intLiteral,
  toWord,
  variableName,
} from "./syntax.js";

type Immortal = Extract<Literal, { kind: "string" | "function" | "channel" | "constant" }>;

function isImmortal(atom: Atom): atom is Immortal {
  return ["string", "function", "channel", "constant"].includes(atom.kind);
}

function constantsIn(constant: Constant): Constant[] {
  return constant.fields.filter((field) => field.kind === "constant");
}

export class Atoms {
  private readonly strings = new Map<string, string>();
  private readonly functions = new Set<string>();
  private readonly constants = new Map<Constant, string>();
  private readonly seenConstants = new Set<Constant>();

  constructor(
    private readonly data: StaticData,
    private readonly callees: Callees,
    private readonly shapes: Shapes,
    private readonly closures: Closures,
  ) {}

  /** For a use that only reads the atom. */
  read(atom: Atom): string {
    if (isImmortal(atom)) return `((rz_ref)&${this.staticCell(atom)})`;
    switch (atom.kind) {
      case "variable":
        return variableName(atom);
      case "int":
        return intLiteral(atom.value);
      case "float":
        return floatLiteral(atom.value);
      case "immediate":
        return `RZ_IMMEDIATE(${atom.shape.tag})`;
      case "unset":
        return "RZ_UNSET";
    }
  }

  /** For a use that consumes it. The runtime drops immortal cells like others, with no test. */
  owned(atom: Atom): string {
    return isImmortal(atom) ? `rz_own(&${this.staticCell(atom)})` : this.read(atom);
  }

  ownedWord(atom: Atom): string {
    return toWord(this.owned(atom), valueReprOf(atom));
  }

  arguments(args: readonly Atom[], borrowed: readonly boolean[] = []): string[] {
    return args.map((arg, index) => (borrowed[index] ? this.read(arg) : this.owned(arg)));
  }

  private staticCell(atom: Immortal): string {
    switch (atom.kind) {
      case "string":
        return this.strings.get(atom.bytes) ?? this.defineString(atom.bytes);
      case "function":
        return this.closureOf(atom.name);
      case "channel":
        return `rz_channel_${atom.name}`;
      case "constant":
        for (const constant of postorder([atom], constantsIn, this.seenConstants)) {
          this.defineConstant(constant);
        }
        return this.constants.get(atom)!;
    }
  }

  private defineString(bytes: string): string {
    const name = identifier("text", this.strings.size, bytes.slice(0, 16));
    const value = `RZ_STRING_LITERAL(${bytesLiteral(bytes)}, ${bytes.length})`;
    this.data.define("rz_string", name, value);
    this.strings.set(bytes, name);
    return name;
  }

  private closureOf(functionName: string): string {
    const callee = this.callees.get(functionName);
    const name = `closure_${callee.name}`;
    if (!this.functions.has(name)) {
      this.functions.add(name);
      const code = this.closures.code(callee, 0);
      const fields = [`{.pointer = RZ_CODE_FIELD(&${code.name})}`];
      this.defineCell(name, `${code.info}, &${code.name}.shape`, fields);
    }
    return name;
  }

  private defineConstant(constant: Constant): void {
    const shape = this.shapes.get(constant.shape);
    const name = identifier("constant", this.constants.size, constant.shape.name);
    const fields: string[] = [];
    const layout = this.shapes.layouts.of(constant.shape);
    const valueOf = (index: number): string => this.read(constant.fields[index]);
    layout.slots.forEach((slot, index) => {
      const member = MEMBERS[constant.shape.fields[index]];
      if (slot !== undefined) fields[slot] = `{.${member} = ${valueOf(index)}}`;
    });
    const bits = layout.packedBits(valueOf);
    this.defineCell(name, `${shape.info}${bits ? ` | ${bits}` : ""}, &${shape.name}`, fields);
    this.constants.set(constant, name);
  }

  private defineCell(name: string, header: string, fields: readonly string[]): void {
    const value = `{RZ_IMMORTAL_HEADER(${header}), {${fields.join(", ")}}}`;
    this.data.define(`RZ_CELL_OF(${fields.length})`, name, value, `rz_word ${name}[]`);
  }
}
