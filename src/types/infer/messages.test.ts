import { describe, expect, test } from "vitest";
import { parseFile } from "../../syntax/parse.js";
import { printType } from "../print.js";
import { checkText, typedProgram } from "../testing.js";

const said = (text: string) =>
  checkText(text).diagnostics.map(
    ({ severity, message, hint }) => `${severity}: ${message} (${hint ?? "no hint"})`,
  );

const LOG = "fun log x = console_out_signal (const x)\n";
const withLines = (body: string) =>
  `${LOG}fun entry _ = let lines = "" :: mk_sig (wait console) in ${body}`;

describe("the uses decide a `::` whose guess fails", () => {
  const FIRST = "fun f (x :: _) = x\n";
  test.each([
    [`${FIRST}let a = f "Ada"`, "String -> String"],
    [`${FIRST}let a = (f [1], f ["a"])`, "List 'a -> 'a"],
    [`${FIRST}let a = f (const 1)`, "Signal 'a -> 'a"],
    [`${FIRST}fun g y = f y fun h z = g z let a = h "b"`, "String -> String"],
    [`${FIRST}fun unused y = f y let a = list_map f ["b"]`, "String -> String"],
    [`${FIRST}let a = let g = fun y -> f y in (g [1], g [true])`, "List 'a -> 'a"],
    ["fun f x y = x :: y let a = f 1 [2]", "'a -> List 'a -> List 'a"],
    ["fun f (_ :: r) = r fun g s = f (f s)", "List 'a -> List 'a"],
    ['fun f (_ :: b :: _) = b let a = f "ab"', "String -> String"],
    [
      'fun f (a :: _) (b :: _) = (a, b) let a = f "a" (const 1)',
      "String -> Signal 'a -> String * 'a",
    ],
    ['fun f s = match s with c :: _ -> c + "." let a = f "Ada"', "String -> String"],
  ])("%j", (text, type) => {
    expect(said(text)).toEqual([]);
    const definition = typedProgram(text).definitions.findLast(({ binder }) => binder.name === "f");
    expect(printType(definition!.binder.type)).toBe(type);
  });
});

describe("one error", () => {
  test.each([
    ['fun f (x :: _) = x let a = f "a" let b = f [1]', /List Int, but String/],
    ['fun f (x :: _) = x let a = f "a" let b = 1 + true', /Bool, but Int/],
    ["fun f a b = a > 0 and b > 0", /`a && b`/],
    ["fun f a b = not a or not b", /`a \|\| b`/],
    ["fun f a b = a and !b", /`&&`/],
    ["fun even n = n mod 2 == 0 let a = even 4", /1:16.*`a % b`/],
    ["fun half n = n div 2 fun g n = half n let a = list_map g [4]", /`a \/ b`/],
    ["fun f n = if n mod 2 == 0 then n + 1 else 0", /`a % b`/],
    ["let a = abs 7 mod 2", /`a % b`/],
    ["let a = 7 mod 2", /`a % b`/],
    ["let f = fun x => x", /written `->`/],
    ["fun f x = match x with _ => 1", /written `->`/],
    ["let f = x => x", /`fun x -> …`/],
    ["fun f x => x", /takes `=`/],
    ["let a = List.map abs []", /write `list_map`/],
    ['let a = String.length ""', /write `string_length`/],
    ["let a = List.rev []", /write `list_reverse`/],
    ["let a = Int.toString 1", /write `string_of_int`/],
    ["let a = List.tail []", /`list_tail`/],
    ["let a = Array.map", /names that begin `array_`/],
    ["let rec f x = x", /no `rec`/],
    ["fun f x = if x then 1 elif x then 2 else 3", /`else if`/],
    ["-- it's a comment\nlet a = 1", /`--` is not a comment/],
    ["fun f a = a + 1 -- add one to it", /`--` is not a comment/],
    ["fun f a =\n  -- the result\n  a", /`--` is not a comment/],
    ["fun f a = not list_is_empty a", /`\(list_is_empty …\)`/],
    ["type B = B(Int) fun f B(a, b) = a", /1 field, but is given 2 \(it is written `B\(_\)`\)/],
    ["let a = 1 < 2 == true", /parentheses.*`\(a < b\) == c`/],
    ["let a = true != 1 < 2", /`a != \(b < c\)`/],
    ["let a = 3 > 2 >= 1", /`a > b && b >= c`/],
    ["let a = with { . <= i < [3] -> 1 } genarray [3] 0", /expected an expression.*bounds/],
    ["let a = with { [0] <= i < . -> 1 } genarray [3] 0", /expected an expression.*bounds/],
    ["let a = match Some(1) with Some(x, y) -> x | _ -> 0", /`Some` has 1 field, but is given 2/],
    ["let a = match Some(1, 2) with Some(x, y, z) -> x | _ -> 0", /1 field, but is given 3/],
    ["let a : Option Int = Some(1, 2)", /`Some` has 1 field, but is given 2/],
    ["let a = [1] |> list_map abs |> list_sum", /write `x >> f`/],
    ["fun f xs = xs |> list_sum", /write `x >> f`/],
    ["fun f _ =\n  clear_screen ()\n  hide_cursor ()", /`first; second`/],
    ["fun f x =\n  clear_screen ()\n  if x then 1 else 2", /`first; second`/],
    ["fun f x =\n  clear_screen ()\n  let y = x in y", /`first; second`/],
    ["fun f a = match a with Some(x) -> match x with 0 -> 1 | _ -> 2 | None -> 3", /inner `match`/],
    ["fun f a = match a with Some(x) -> (match x with 0 -> 1 | None -> 3)", /no hint/],
    [
      "type N 'a = Z | S(N ('a * 'a)) fun f n : N 'a -> Int = match n with Z -> 0 | S(r) -> f r",
      /`f` has one type/,
    ],
  ])("%j", (text, expected) => {
    expect(said(text)).toEqual([expect.stringMatching(expected)]);
    expect(checkText(text).program).toBeUndefined();
  });
});

describe("one warning", () => {
  test.each([
    ['fun f s : String -> Int = match s with "let" :: _ -> 1 | _ -> 0', /unreachable.*code point/],
    ['fun f s : String -> Int = match s with _ :: "" :: _ -> 1 | _ -> 0', /unreachable/],
    ["fun f s : String -> Int = match s with (_ :: _ :: _) :: _ -> 1 | _ -> 0", /unreachable/],
    ['fun f s = match s with "" -> 0 | ("a" :: _) :: _ -> 1', /missing an arm for `"b" :: _`/],
    ["fun f a b = a -- b", /not a comment; this adds/],
    ["fun f a b = a --b", /not a comment; this adds/],
    ["fun f w (h, w) = w * h", /`w` is a parameter twice/],
    ["let f = fun w w -> w", /`w` is a parameter twice/],
    ["fun entry _ = console_out_signal_l (mk_sig (wait console))", /loop is never started/],
    ["fun show s = console_out_signal s fun entry _ = show (clock 1)", /loop is never started/],
    [withLines("console_out_signal (map string_length lines)"), /loop is never started/],
    ["fun entry _ = start_event_loop", /loop is never started.*`\(\)`/],
    ["fun run _ = start_event_loop fun entry _ = run ()", /loop is never started/],
    ["fun entry _ = let _ = start_event_loop in 0", /loop is never started/],
    ["fun entry _ = let _ = move_cursor 1 in 0", /not called.*argument is missing/],
    [withLines("let logger = map log lines in start_event_loop ()"), /dropped at once/],
    [withLines("let _ = log |> wait console in start_event_loop ()"), /dropped at once/],
    [
      withLines("let a = map log lines in let b = map not (map (eq ()) a) in start_event_loop ()"),
      /dropped/,
    ],
    [`${LOG}fun logged s = map log s fun f s = let _ = logged s in 0`, /dropped at once/],
  ])("%j", (text, expected) => {
    expect(said(text)).toEqual([expect.stringMatching(expected)]);
    expect(checkText(text).program).toBeDefined();
  });

  test("an arm that the inner match took, beside the gap that it leaves", () => {
    const outer = "fun f a b =\n  match a with\n  | 0 ->\n    match b with\n    | 0 -> 1\n";
    for (const arms of ["    | _ -> 2\n  | _ -> 3", "  | _ -> 3"]) {
      expect(said(outer + arms)).toEqual([
        expect.stringMatching(/missing an arm/),
        expect.stringMatching(/inner `match` on line 4 took this arm/),
      ]);
    }
  });
});

test.each([
  'fun f s = match s with "" -> 0 | (_ :: _) :: _ -> 1',
  "fun f a b = a--b + a - -b + (--a) + a --1",
  "fun f _a _a x = fun x -> x",
  "fun f g = g mod 2 let a = f (fun h n -> h n n)",
  "fun and a b = a && b let a = list_fold and true []",
  "let a = match Some(1, 2, 3) with Some(x, y) -> x | None -> 0",
  "fun f a b =\n  match a with\n  | 0 -> 0\n  | _ -> match b with 0 -> 1\n  | _ -> 2",
  "fun entry _ = console_out_signal (const (head (clock 1)))",
  "fun unused _ = console_out_signal (clock 1) fun entry _ = 0",
  "let _ = console_out_signal (clock 1) let entry = start_event_loop",
  `${LOG}let logger = map log (clock 1) fun entry _ = start_event_loop ()`,
  `${LOG}fun entry _ = let _ = map log (const 1) in 0`,
  withLines("let s = map log lines in let _ = start_event_loop () in head s"),
  withLines("let s = map log lines in let _ = tail s in let _ = start_event_loop () in head s"),
  "fun entry _ = let n = random_int 5 in let _ = map (add n) (clock 1) in start_event_loop ()",
  "fun shown s = let _ = console_out_signal s in s fun f s = let _ = shown s in 0",
])("nothing is said of %j", (text) => {
  expect(said(text)).toEqual([]);
});

test("a blank line detaches a documentation comment", () => {
  const text = "/// File.\n\nlet a = 1\n/// Part.\n \n/// Mine.\n// Aside.\nlet b = 2";
  const { declarations } = parseFile({ path: "a.rizz", text });
  expect(declarations.map(({ doc }) => doc)).toEqual([undefined, "Mine."]);
});
