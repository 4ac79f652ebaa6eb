import fc from "fast-check";
import { expect, test } from "vitest";
import { checkText } from "../testing.js";

const warningsOf = (text: string) => checkText(text).diagnostics;

test.each([
  ["Some(_) -> 1", "None"],
  ["None -> 1 | Some(0) -> 2 | Some(1) -> 3", "Some(2)"],
  ["[] -> 1 | _ :: _ :: _ -> 2", "[_]"],
  ["[] -> 1 | [_] -> 2", "_ :: _ :: _"],
  ["(true, _, _) -> 1 | (_, None, ()) -> 2", "(false, Some(_), _)"],
  ['"a" -> 1', '"b"'],
  ['"" -> 1 | "a" :: _ -> 2', '"b" :: _'],
  ['_ :: "" -> 1 | _ :: _ :: _ -> 2', '""'],
  ["Some(_) :: _ -> 1", "None :: _"],
  ["0.0 -> 1", "1.0"],
])("%s misses %s", (arms, example) => {
  expect(warningsOf(`fun f x = match x with ${arms}`)).toMatchObject([
    { severity: "warning", message: `this match is missing an arm for \`${example}\`` },
  ]);
});

test("a parameter or a let that can fail is warned of", () => {
  expect(
    warningsOf("fun f [x] (a, ()) = let Some(y) = x in y").map(({ message }) => message),
  ).toEqual(["this pattern is missing the case `[]`", "this pattern is missing the case `None`"]);
});

test("a string constant is covered by the patterns that split it", () => {
  const text = 'fun f s = match s with "a" :: _ -> 1\n| "ab" -> 2\n| "b" -> 3 | _ -> 4';
  expect(warningsOf(text)).toMatchObject([
    { message: "this arm is unreachable", span: { line: 2 } },
  ]);
});

test("the warnings are those that trying every value gives", () => {
  const columns = [
    ["true", "false"],
    ["None", "Some(true)", "Some(false)"],
    ["[]", "[true]", "[false]", "[true, true]"],
  ];
  const patterns = [
    ["_", "true", "false"],
    ["_", "None", "Some(_)", "Some(true)", "Some(false)"],
    ["_", "[]", "[_]", "[true]", "_ :: _ :: _"],
  ];
  const matches = (pattern: string, value: string) => {
    if (pattern === "_" || pattern === value) return true;
    if (pattern === "Some(_)") return value !== "None";
    if (pattern === "[_]") return /^\[\w+\]$/.test(value);
    return pattern === "_ :: _ :: _" && value.includes(",");
  };
  const values = columns.reduce<string[][]>(
    (rows, column) => rows.flatMap((row) => column.map((value) => [...row, value])),
    [[]],
  );
  const row = fc.tuple(...patterns.map((column) => fc.constantFrom("_", ...column)));

  const property = fc.property(fc.array(row, { minLength: 1, maxLength: 9 }), (rows) => {
    const taken = values.map((value) =>
      rows.findIndex((arm) => arm.every((pattern, at) => matches(pattern, value[at]))),
    );
    const expected = [-1, ...rows.keys()].filter((arm) => taken.includes(arm) === (arm === -1));
    const arms = rows.map((arm) => `| (${arm.join(", ")}) -> 0`);
    const lines = warningsOf(["fun f x = match x with", ...arms].join("\n")).map(
      ({ span }) => span.line,
    );
    expect(lines).toEqual(expected.map((arm) => arm + 2));
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});
