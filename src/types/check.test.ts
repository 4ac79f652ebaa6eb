import { describe, expect, test } from "vitest";
import { PROGRAM } from "../support/symbols.js";
import { parseFile } from "../syntax/parse.js";
import { checkProgram } from "./check.js";
import { checkLayer } from "./layer.js";
import { printType } from "./print.js";
import { checkText, standardLibrary } from "./testing.js";

const errorsOf = (text: string) =>
  checkText(text).diagnostics.filter(({ severity }) => severity === "error");

describe("each mistake is one error, at the marked text", () => {
  test.each([
    ["let a = «list_lenght» [] + list_lenght []", /not defined.*did you mean `list_length`/],
    ["let a = «True»", /did you mean `true`/],
    ["let a : «Strnig» = 1", /did you mean `String`/],
    ["let a = let g = fun n -> «g» n in g", /`let fun` can/],
    ["let a = «_»", /not a value/],
    ["let a = 1 let «a» = 2 let b = a && true", /already defined.*test.rizz:1:5/],
    ["type T = A type «T» = B", /already defined/],
    ["type T = A | «A»", /two constructors/],
    ["type T = A(«'a») let b = (A(1), A(true))", /type variable `'a` is not defined/],
    ["let a : «List» = []", /takes 1 argument, but has 0/],
    ["let a : «(Int, Int)» = (1, 2)", /`A \* B`/],
    ["fun f (x, «x») = x", /bound twice/],
    ["fun f «Both(x)» = x", /has 2 fields, but is given 1/],
    ["let a = «None(1)»", /has no fields/],
    ["let a = «Both(1, 2, 3)»", /has 2 fields, but is given 3/],
    ["let a = «1 < 2 < 3»", /chained/],
    ["let a = «9223372036854775808»", /64 bits/],
    ["let a = «1.0e999»", /too large/],
    ['let a = "b«\\q»"', /not an escape/],
    ['let a = "«\\u{D800}»"', /not a Unicode character/],
    ["let a = «delay» abs 1", /takes 1 operand, but has 2/],
    ["let «a» = a + 1", /depends on itself/],
    ["fun f _ = b let «a» = delay (f ()) let b = let _ = a in 1", /a -> f -> b -> a/],
    ["let a = if true then 1 else «()»", /Unit, but Int.*both branches/],
    ["let a = 1.5 + «1»", /do not mix/],
    ['let a = «"a"» - "b"', /needs Int or Float/],
    ["let a = «1.5» % 2.0", /Float, but Int/],
    ["let a = «[1]» + [2]", /list_append/],
    ["fun g x = x + x let a = g «true»", /needs Int, Float or String/],
    ["let a = 1 + «wait console»", /only exists later/],
    ["let a = match tail (const 1) with «x :: _» -> x", /only exists later/],
    ["let a = 1 :: «const 2»", /must be a list or a Later signal.*`tail s`/],
    ['let a = 1 :: [«"b"»]', /String, but Int/],
    ['let a = "a" :: «"b"»', /joined with `\+`/],
    ["let a = abs 1 «2»", /takes 1 argument, but is given 2/],
    ["let a = add«(1, 2)»", /separated by spaces/],
    ["let a = «1» 2", /not a function/],
    ["let a = list_map «Some ([1])»", /`\(Some\)` is the function/],
    ["«fun f x : Int = x»", /whole function/],
    ["fun f x : 'a -> 'a = «1»", /comes from an annotation/],
    ["fun f x y : 'a -> «'b» -> 'a = y", /one type/],
    ["fun f x = x «x»", /infinite/],
    ["fun f x : 'a -> Int = f «(x, x)»", /infinite/],
    ['fun f g = (g 1, g «"a"»)', /String, but Int/],
    ['fun id x = x let g = id id let a = (g 1, g «"a"»)', /String, but Int/],
    ["type Option = None let a : Option = «Some(1)»", /two types named Option/],
    ["fun «entry» x = x + 1", /takes `\(\)`/],
    ["let a = loop i = 0 in 1 + «next» i", /tail position/],
    ["let a = loop i = 0 in break (fun _ -> «next» i)", /tail position/],
    ["let a = loop i = 0 in break (delay («break» i))", /tail position/],
    ["let a = loop i = 0 in if true then next i else «i»", /neither/],
    ["let a = loop i = 0 in «loop j = 0 in break j»", /neither/],
    ["let a = loop i = 0, j = 0 in «next 1»", /takes 2 values, but has 1/],
    ["let a = loop i = 0 in next «true»", /next value of `i`/],
    ["let a = «break» 1", /only inside a `loop`/],
    ["let a = with { [0] <= «[0]» < [1] -> 1 } fold add 0", /list of names/],
  ])("%s", (marked, wording) => {
    const errors = errorsOf(marked.replace(/[«»]/g, ""));
    expect(errors.map(({ message, hint }) => `${message} ${hint}`)).toEqual([
      expect.stringMatching(wording),
    ]);
    expect([errors[0].span.start, errors[0].span.end]).toEqual([
      marked.indexOf("«"),
      marked.indexOf("»") - 1,
    ]);
  });
});

describe("a file with several errors", () => {
  const text = [
    "fun broken x = (x +",
    "type Half = Whole(Int) | Part(",
    'fun mistyped x = x + 1 + "a"',
    "fun unknown x = nothing x",
    "fun follower x : Half -> Int = broken (mistyped true) (unknown Whole(x))",
    "fun guessed x = x :: unknown x",
    "let second_follower = list_length (guessed 1)",
    "fun independent x = if 1 then x else x",
    "fun sound x = [x]",
  ].join("\n");

  test("reports each once, and nothing that follows from them", () => {
    expect(errorsOf(text).map(({ span }) => span.line)).toEqual([1, 2, 3, 4, 8]);
  });

  test("has no program, but is typed as far as it goes", () => {
    const parsed = parseFile({ path: "test.rizz", text });
    const { definitions } = checkLayer([parsed], standardLibrary().environment, PROGRAM);
    const sound = definitions.find(({ binder }) => binder.name === "sound");
    expect(checkText(text).program).toBeUndefined();
    expect(printType(sound!.binder.type)).toBe("'a -> List 'a");
  });
});

describe("a program", () => {
  const check = (...texts: string[]) => {
    const files = texts.map((text, index) => ({ path: `${index}.rizz`, text }));
    return checkProgram(files, standardLibrary(), { needsEntry: true }).diagnostics;
  };

  test("is made of all its files", () => {
    expect(check("fun entry _ = f A", "type T = A fun f _ = 1")).toEqual([]);
    expect(check("fun entry _ = 1", "fun entry _ = 2")).toMatchObject([
      { span: { file: "1.rizz" } },
    ]);
  });

  test.each([
    ["// nothing\n", /empty/],
    ["let a = 1", /no `entry`.*define/],
    ["fun main _ = 1", /rename `main`/],
    ["fun entyr _ = 1", /rename `entyr`/],
    ["fun entry _ = (", /expected/],
  ])("without an entry: %j", (text, wording) => {
    expect(check(text).map(({ message, hint }) => `${message} ${hint}`)).toEqual([
      expect.stringMatching(wording),
    ]);
  });
});
