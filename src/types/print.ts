/** Types in source syntax. */
import { isBuiltin } from "../resolve/primitives.js";
import type { Type } from "./typed.js";

/** How tightly the place where a type stands binds. */
type Position = "whole" | "parameter" | "factor" | "argument";

/** Variables are named `'a`, `'b`, … in the order in which they appear. */
export function printType(type: Type): string {
  return createTypePrinter()(type);
}

/** A printer that gives a variable one name in all the types it prints. */
export function createTypePrinter(
  written: ReadonlyMap<number, string> = new Map(),
): (type: Type) => string {
  const names = new Map(written);
  const taken = new Set(written.values());
  let serial = 0;

  function nameOf(id: number): string {
    let name = names.get(id);
    while (name === undefined) {
      const candidate = variableName(serial++);
      if (!taken.has(candidate)) name = candidate;
    }
    names.set(id, name);
    return name;
  }

  function print(type: Type, position: Position): string {
    const enclosed = (text: string, needed: boolean): string => (needed ? `(${text})` : text);
    if (type.kind === "variable") return nameOf(type.id);
    if (type.kind === "function") {
      const text = `${print(type.from, "parameter")} -> ${print(type.to, "whole")}`;
      return enclosed(text, position !== "whole");
    }
    const { args } = type;
    if (isBuiltin(type, "*")) {
      const text = `${print(args[0], "factor")} * ${print(args[1], "parameter")}`;
      return enclosed(text, position === "factor" || position === "argument");
    }
    const { name } = type.symbol;
    if (args.length === 0) return name;
    const operands =
      args.length === 1
        ? print(args[0], "argument")
        : `(${args.map((argument) => print(argument, "whole")).join(", ")})`;
    return enclosed(`${name} ${operands}`, position === "argument");
  }

  return (type) => print(type, "whole");
}

function variableName(serial: number): string {
  const letter = String.fromCharCode("a".charCodeAt(0) + (serial % 26));
  return `'${letter}${serial < 26 ? "" : Math.floor(serial / 26)}`;
}
