import { expect, test } from "vitest";
import { formatSource } from "./index.js";

const format = (text) => formatSource({ path: "a.rizz", text });

/** Each `~` stands for so many letters that three of them do not fit on a line. */
const widened = (text) => text.replaceAll("~", "_".repeat(34));

test.each([
  "let a = [1, -2, f (- -x), (+), r.x.[0], { r with p.x = 1, y }, Some(1), Some (2), (1 : Int)]",
  `import "a" as A exposing (b, C)\ntype alias P 'a = 'a * A.C -> List 'a`,
  "type T =\n  | A\n  | B(Int, T)",
  "type T =\n    A~\n  | B~\n  | C~",
  "type R = {\n  a~ : Int,\n  b~ : Int,\n  c~ : Int\n}",
  '@extern("a~", "b~")\nlet c~ : Int',
  "fun f a~ b~\n  : C~ -> Int =\n  let x = 1 in\n  x",
  "let a = 1\n\nfun f x =\n  match x with\n  | 0 | 1 if x -> a; b\n  | _ -> c\n\nlet b = 2",
  "fun f x =\n  match x with\n    A~ -> b~\n  | C~ -> 1",
  "fun f x =\n  if a then 1\n  else if b then 2\n  else 3",
  "fun f x =\n  if\n    a~\n    && b~\n    && c~\n  then 1\n  else 2",
  "fun f x =\n  let y =\n    g a~ b~ c_that_only_just_fits\n  in\n  y",
  "fun f x =\n  let y = [\n    a~,\n    b~,\n    c~\n  ] in\n  y",
  "fun f x =\n  a~\n  + b~ * 2\n  - c~",
  "fun f x =\n  g\n    a~\n    b~\n    c~",
  "fun f x =\n  g a (fun y ->\n    let z = y in\n    z)",
  "fun f x =\n  g\n    (match x with\n     | 0 -> 1\n     | _ -> (let y = x in y))",
  "fun f s =\n  1 :: ((fun x ->\n    match x with\n    | _ -> f s) |> tail s)",
  "fun f r =\n  { r with\n    a~ = 1,\n    b~ = 2,\n    c~ = 3\n  }",
  "fun f n =\n  loop i = 0 in\n    if i > n then break i else next (i + 1)",
  "fun f n =\n  with { [0] <= [i] < [n] -> a~ }\n  genarray [b~] c~",
  "fun f n =\n  with {\n    [0] <= i < a~ -> b~;\n    [0] <= i < c~ -> 1\n  } modarray n",
])("gives this from one line: %j", (sample) => {
  const text = widened(sample);
  expect(format(text.replace(/\s+/g, "  "))).toEqual({ text: `${text}\n` });
});

test.each([
  ["", ""],
  ["\n\n// alone  ", "// alone\n"],
  ["#!/usr/bin/env rizzo\nlet a=1", "#!/usr/bin/env rizzo\nlet a = 1\n"],
  ["let a=1\n\n\n\nlet b=2// why\n\n\n// end", "let a = 1\n\nlet b = 2 // why\n\n// end\n"],
  ['let a="x \\( 1+2 /* c */ )"', 'let a = "x \\( 1+2 /* c */ )"\n'],
  ["let a=f(/* x */1/* y */,2)", "let a = f (/* x */ 1 /* y */, 2)\n"],
  ["let a=[1, // one\n2 // two\n]", "let a = [\n  1, // one\n  2 // two\n]\n"],
  ["fun f x=a;\n\n\nb;\nc", "fun f x =\n  a;\n\n  b;\n  c\n"],
  ["let a=1 /// Of b.\nlet b=2", "let a = 1\n/// Of b.\nlet b = 2\n"],
  ["/// Detached.\n\n@private\nlet b=2", "/// Detached.\n\n@private\nlet b = 2\n"],
  [
    "fun f y=match y with|0->1 // none\n// rest\n|_->2",
    "fun f y =\n  match y with\n  | 0 -> 1 // none\n  // rest\n  | _ -> 2\n",
  ],
])("keeps the comments, strings and blank lines of %j", (text, expected) => {
  expect(format(text)).toEqual({ text: expected });
});

test("literals fill their lines", () => {
  const row = (count) => Array(count).fill("-1000").join(", ");
  expect(format(`let a = [${row(20)}]`)).toEqual({
    text: `let a = [\n  ${row(14)},\n  ${row(6)}\n]\n`,
  });
});

test.each([
  ["let a = 1\nlet b = (", 2, "expected"],
  ["let a = 1 -- the first", 1, "`--` is not a comment"],
])("refuses %j", (text, line, message) => {
  expect(format(text)).toMatchObject({
    errors: [{ span: { line }, message: expect.stringContaining(message) }],
  });
});
