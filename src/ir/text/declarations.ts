/** The shapes and constants of a `.rcir` file, and the literals that name them. */
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { counted } from "../../support/diagnostics/wording.js";
import { textToBytes } from "../../support/values/bytes.js";
import { readFloat } from "../../support/values/float.js";
import { UNSET, reprOf } from "../build.js";
import { MAX_FIELDS, MAX_SPARE_SOURCES } from "../ir.js";
import type { Constant, DataShape, SpareField, Literal, Shape, ValueRepr } from "../ir.js";
import { isStandingName } from "../outside.js";
import { MAX_PACKED_BITS, packedBitsOf, TAG_BITS } from "../packing.js";
import { type Line, quoted } from "./line.js";

/** Native code has a bit for each. */
const MAX_UNCAPTURED = 32;
const MAX_TAG = 65535;

/** The fields that the runtime takes each kind of shape to have. */
const FIXED_FIELDS = {
  never: /^$/,
  wait: /^ref$/,
  tail: /^ref$/,
  watch: /^ref$/,
  delay: /^ref$/,
  laterapp: /^ref,ref$/,
  ostar: /^ref,ref$/,
  sync: /^ref,ref$/,
  signal: /^\w+,ref$/,
  data: /^/,
  fused: /^\w/,
} as const satisfies Record<Shape["kind"], RegExp>;

const SHAPE_KINDS = Object.keys(FIXED_FIELDS) as Shape["kind"][];

export function readValueRepr(line: Line): ValueRepr {
  return line.expect("ref", "int", "float");
}

export function readInt(line: Line, word: string): bigint {
  const value = BigInt(word);
  return BigInt.asIntN(64, value) === value ? value : line.fail("this does not fit in 64 bits");
}

function readString(line: Line, word: string): string {
  try {
    return textToBytes(JSON.parse(word) as string);
  } catch {
    return line.fail(
      "this string is not closed, or has a bad escape",
      "strings are written as in JSON",
    );
  }
}

function readWidths(line: Line, { fields, tag }: DataShape): number[] {
  const widths = line.list(() => line.number("a number of bits", 0, MAX_PACKED_BITS));
  if (widths.length !== fields.length) line.fail("`packed` takes a number for each field");
  if (widths.some((width, index) => width > 0 && fields[index] !== "int")) {
    line.fail("only an `int` can be packed");
  }
  if (!widths.includes(0)) line.fail("one field at least must keep its word");
  const tagBits = TAG_BITS - packedBitsOf(widths);
  if (tagBits < 0 || tag >= 2 ** tagBits) {
    line.fail(`the tag and the packed fields must fit in ${TAG_BITS} bits`);
  }
  return widths;
}

function readSpares(
  line: Line,
  fields: readonly ValueRepr[],
  sources: number,
): SpareField[] | undefined {
  const spares: SpareField[] = [];
  while (line.accept("spare")) {
    if (sources < 1 || sources > MAX_SPARE_SOURCES) {
      line.fail(`a cell with a spare field has 1 to ${MAX_SPARE_SOURCES} sources`);
    }
    const field = line.number("a field after the sources", sources, fields.length - 1);
    if (fields[field] !== "ref") line.fail("a spare field must be a `ref`");
    spares.push({ field, readIn: line.list(() => line.number("a case", 1, 2 ** sources - 1)) });
  }
  return spares.length > 0 ? spares : undefined;
}

export class Declarations {
  readonly packing = new Map<Shape, readonly number[]>();
  private readonly shapes = new Map<string, Shape>();
  private readonly constants = new Map<string, Constant>();
  /** A function may be named before it is defined, so these are looked up at the end. */
  readonly mentions: { readonly name: string; readonly span: Span; readonly asValue: boolean }[] =
    [];

  mention(line: Line, name: string, asValue: boolean): string {
    this.mentions.push({ name, span: line.wordSpan, asValue });
    return name;
  }

  shapeNamed(line: Line, name: string): Shape {
    const hint = "a `shape` line must declare it before its first use";
    return this.shapes.get(name) ?? line.failUnknown("shape", name, this.shapes.keys(), hint);
  }

  shape(line: Line): Shape {
    return this.shapeNamed(line, line.name("a shape"));
  }

  asData(line: Line, shape: Shape): DataShape {
    return shape.kind === "data" ? shape : line.fail(`${quoted(shape.name)} is not a data shape`);
  }

  dataShape(line: Line): DataShape {
    return this.asData(line, this.shape(line));
  }

  declareShape(line: Line): void {
    const word = line.matching(/^[A-Za-z_].*/, "the name of a shape")[0];
    if (this.shapes.has(word)) line.fail(`the shape ${quoted(word)} is declared twice`);
    line.expect("=");
    this.shapes.set(word, this.readShape(line, word.replace(/#\d+$/, "")));
  }

  private readShape(line: Line, name: string): Shape {
    const kind = line.expect(...SHAPE_KINDS);
    const fields = line.list(() => readValueRepr(line));
    if (fields.length > MAX_FIELDS) line.fail(`a shape has at most ${MAX_FIELDS} fields`);
    if (!FIXED_FIELDS[kind].test(fields.join())) {
      line.fail(`these are not the fields of a \`${kind}\``);
    }
    const base = { name, fields, tag: 0 };
    if (kind === "signal") {
      return { ...base, kind, holdsState: fields[0] === "ref" && line.accept("state") };
    }
    if (kind === "data") {
      line.expect("tag");
      const shape = { ...base, kind, tag: line.number("a tag", 0, MAX_TAG) };
      if (line.accept("packed")) this.packing.set(shape, readWidths(line, shape));
      return shape;
    }
    line.expect("yields");
    if (kind === "sync") {
      const results = line.list(() => this.dataShape(line));
      if (results.map((each) => each.fields.length).join() !== "1,1,2") {
        line.fail("a `sync` yields three shapes, of one, one and two fields");
      }
      const [left, right, both] = results;
      if (this.packing.has(both)) line.fail("what a `sync` yields cannot be packed");
      return { ...base, kind, left, right, both };
    }
    const yields = readValueRepr(line);
    if (kind !== "fused") {
      return {
        ...base,
        kind,
        yields,
        takes: line.accept("takes") ? readValueRepr(line) : undefined,
      };
    }
    line.expect("sources");
    const sources = line.number("the number of sources", 0, fields.length);
    if (fields.slice(0, sources).some((repr) => repr !== "ref")) {
      line.fail("a source must be a `ref`");
    }
    const source = (): number => line.number("a source", 0, Math.min(sources, MAX_UNCAPTURED) - 1);
    const uncaptured = line.accept("uncaptured") ? line.list(source) : undefined;
    const spares = readSpares(line, fields, sources);
    const routine = (): string => this.mention(line, line.name("a function"), true);
    line.expect("advance");
    const advance = routine();
    return {
      ...base,
      kind,
      yields,
      sources,
      uncaptured,
      spares,
      advance,
      update: line.accept("update") ? routine() : undefined,
    };
  }

  declareConstant(line: Line): void {
    const [word, id] = line.matching(/^%(0|[1-9]\d{0,8})$/, "a constant such as `%0`");
    if (this.constants.has(word)) line.fail(`the constant ${word} is declared twice`);
    line.expect("=");
    const shape = this.dataShape(line);
    const fields = line.list(() => this.literal(line, line.next("a value")));
    if (fields.length === 0) line.fail("a constant has at least one field");
    if (fields.map(reprOf).join() !== shape.fields.join()) {
      line.fail(`${quoted(shape.name)} has the fields (${shape.fields.join(", ")})`);
    }
    this.constants.set(word, { kind: "constant", id: Number(id), shape, fields });
  }

  literal(line: Line, word: string): Literal {
    if (/^-?\d+$/.test(word)) return { kind: "int", value: readInt(line, word) };
    const float = readFloat(word);
    if (float !== undefined) return { kind: "float", value: float };
    if (word === "unset") return UNSET;
    if (isStandingName(word)) return { kind: "channel", name: word };
    if (word.startsWith('"')) return { kind: "string", bytes: readString(line, word) };
    if (word.startsWith("&")) {
      return { kind: "function", name: this.mention(line, word.slice(1), true) };
    }
    if (word.startsWith("%")) {
      const hint = "a `constant` line must declare it before its first use";
      return this.constants.get(word) ?? line.failUnknown("constant", word, [], hint);
    }
    const shape = this.shapes.get(word);
    if (!shape) {
      const hint = /^[a-z_]/.test(word) ? "a variable has a number, as in `xs.0`" : undefined;
      return line.failUnknown("value", word, this.shapes.keys(), hint);
    }
    if (shape.fields.length > 0) {
      line.fail(`${quoted(word)} has ${counted(shape.fields.length, "field")}`, "`ctor` builds it");
    }
    return { kind: "immediate", shape };
  }
}
