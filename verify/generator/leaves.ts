/** The smallest expressions of each type, which end every branch of the generator. */
import type { Chance } from "./chance.js";
import type { Context } from "./context.js";
import { build, call, lambda } from "./syntax.js";
import { INT, isVariable, pair, sameType, STRING, type Type } from "./types.js";

const EDGE_INTS = ["255", "4294967296", "9223372036854775807", "(-9223372036854775807 - 1)"];
const SPELT_INTS = [
  "0x0",
  "0xA",
  "0xff",
  "0b11",
  "0b1_01",
  "1_0",
  "(-0x2)",
  "0x7FFF_FFFF_FFFF_FFFF",
];
const FLOATS = ["0.0", "(-0.0)", "0.1", "0.5", "1.0", "(-2.75)", "3.25", "2.5e-7", "1.0e21"];

/** Escaped as both string literals and event scripts want them. */
export const WORDS = ["", "a", "b", "go", "stop", "7", "-12", "1.5", "a,b,,c", "blå😀", 'x\\t\\"y'];

export function literal(type: Type, chance: Chance): string | undefined {
  switch (type.name) {
    case "Int":
      if (chance.percent(4)) return chance.pick(EDGE_INTS);
      if (chance.percent(3)) return chance.pick(SPELT_INTS);
      return chance.percent(12) ? `(-${chance.between(1, 9)})` : `${chance.between(0, 9)}`;
    case "Float":
      return chance.pick(FLOATS);
    case "Bool":
      return chance.pick(["true", "false"]);
    case "String":
      return `"${chance.pick(WORDS)}"`;
    case "Unit":
      return "()";
    default:
      return undefined;
  }
}

export function leaf(type: Type, context: Context): string {
  const variable = context.variableOf(type);
  const preferred = isVariable(type) || context.chance.percent(type.args.length > 0 ? 92 : 75);
  return variable !== undefined && preferred ? variable.name : freshLeaf(type, context);
}

function freshLeaf(type: Type, context: Context): string {
  const { chance, program } = context;
  const [first, second] = type.args;
  switch (type.name) {
    case "String":
      // A literal is immortal, so it would hide a wrong count.
      if (chance.percent(50)) break;
      program.note("string built at run time");
      return `("${chance.pick(WORDS)}" + string_of_int ${leaf(INT, context)})`;
    case "*":
      return `(${leaf(first, context)}, ${leaf(second, context)})`;
    case "List":
      return `[${chance.several(0, 3, () => leaf(first, context)).join(", ")}]`;
    case "Array": {
      const items = chance.several(1, 4, () => leaf(first, context));
      const flat = call("array_of_list", `[${items.join(", ")}]`);
      if (items.length === 4) return call("reshape", "[2, 2]", flat);
      return items.length > 1 ? flat : call("array_make", chance.pick(["[3]", "[2, 3]"]), items[0]);
    }
    case "Dict": {
      const entries = chance.several(1, 5, () => freshLeaf(pair(first, second), context));
      return call("dict_of_list", `[${entries.join(", ")}]`);
    }
    case "->": {
      const param = program.variable(first);
      return lambda([param], leaf(second, context.with(param)));
    }
    case "Chan":
      return chance.percent(75) ? "console" : "keyboard";
    case "Delayed":
      program.note("delay");
      return call("delay", leaf(first, context));
    case "Signal": {
      const source = context.pickVariable(({ name }) => name === "Signal");
      if (source === undefined || chance.percent(20)) return call("const", leaf(first, context));
      const param = program.variable(source.type.args[0]);
      return call("map", lambda([param], leaf(first, context.with(param))), source.name);
    }
    case "Later": {
      const line = program.variable(STRING);
      return `(${lambda([line], leaf(first, context.with(line)))} |> wait console)`;
    }
  }
  return literal(type, chance) ?? constructorLeaf(type, context);
}

function constructorLeaf(type: Type, context: Context): string {
  const flat = context.program
    .constructorsOf(type)
    .filter(({ fields }, index) => index === 0 || fields.every((field) => !sameType(field, type)));
  const chosen = context.chance.pick(flat);
  return build(
    chosen,
    chosen.fields.map((field) => leaf(field, context)),
  );
}
