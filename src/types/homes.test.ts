import { describe, expect, test } from "vitest";
import { lowerProgram } from "../lower/lower.js";
import { type Home, PROGRAM } from "../support/symbols.js";
import { parseFile } from "../syntax/parse.js";
import { type Environment, extended } from "./environment.js";
import { checkLayer, type Layer } from "./layer.js";
import { standardLibrary } from "./testing.js";

function check(path: string, text: string, outer: Environment, home?: Home): Layer {
  return checkLayer([parseFile({ path, text })], outer, home ?? { origin: "user", file: path });
}

describe("two homes that use the same names", () => {
  const library = standardLibrary();
  const square = check(
    "square.rizz",
    "type Shape = Shape(Int)\nfun area (Shape n) = n * n\nlet one = Shape 3\nlet first = area",
    library.environment,
  );
  const dot = check(
    "dot.rizz",
    "type Shape = Shape\nfun area Shape = 0\nlet other = Shape",
    // It sees nothing of the other file, and only numbers on from there.
    { ...library.environment, nextId: square.exports.nextId },
  );
  const both = extended(extended(library.environment, square.exports), dot.exports);

  test("each gives out its own symbols alone, as plain JSON", () => {
    const { values, types, constructors } = dot.exports;
    const home = { origin: "user", file: "dot.rizz" };
    expect([...values, ...types, ...constructors].map(({ symbol }) => symbol)).toMatchObject([
      { kind: "value", name: "area", home },
      { kind: "value", name: "other", home },
      { kind: "type", name: "Shape", home },
      { kind: "constructor", name: "Shape", home },
    ]);
    expect(JSON.parse(JSON.stringify(dot.exports))).toEqual(dot.exports);
  });

  test("their types do not unify", () => {
    const { diagnostics } = check("main.rizz", "let n = area one", both, PROGRAM);
    expect(diagnostics.map(({ hint }) => hint)).toEqual([
      "these are two types named Shape: this is that of square.rizz, but that of dot.rizz is expected",
    ]);
  });

  test("their types have their own layouts, and their functions know their homes", () => {
    const own = check("main.rizz", "fun entry _ = first one + area other", both, PROGRAM);
    const layers = [library, square, dot, own];
    const { functions } = lowerProgram({
      dataTypes: layers.flatMap(({ dataTypes }) => dataTypes),
      definitions: layers.flatMap(({ definitions }) => definitions),
      main: own.main,
    });
    const areas = functions.filter(({ lineage }) => lineage.definition.name === "area");
    expect(
      areas.map(({ name, params, lineage }) => [
        name,
        params[0].repr,
        lineage.definition.home.file,
      ]),
    ).toEqual([
      ["area", "ref", "square.rizz"],
      ["area~2", "int", "dot.rizz"],
    ]);
  });
});
