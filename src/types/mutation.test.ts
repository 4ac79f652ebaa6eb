/** Cuts and mutates valid programs. Whatever comes out is diagnosed, or is a well-formed tree. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { RESERVED_WORDS, tokenise } from "../../grammar/lexer.js";
import { renderDiagnostic } from "../support/diagnostics/render.js";
import { allParses, parseTokens } from "../syntax/earley.js";
import { declarationTokens } from "../syntax/parse.js";
import { splitDeclarations } from "../syntax/split.js";
import { mapParts, partsOf } from "../resolve/primitives.js";
import { checkText, standardLibrary, typedProgram } from "./testing.js";
import type { Binder, Expression, Type, TypedProgram } from "./typed.js";
import { children, ownBinders } from "./walk.js";

const PROGRAMS = [
  `type Tree 'a = Leaf | Node(Tree 'a, 'a, Tree 'a)
fun insert x t : 'a -> Tree 'a -> Tree 'a =
  match t with
  | Leaf -> Node(Leaf, x, Leaf)
  | Node l y r -> if x < y then Node(insert x l, y, r) else Node (l) y (insert x r)
fun entry _ = list_fold (fun t x -> insert x t) Leaf [3, -1, 2] == Leaf`,
  `/// Counts.
let lines = "\\u{E5}" :: mk_sig (wait console)
fun follow f (x :: xs) = f x :: (follow f |> xs)
@effectful fun entry () =
  let both = sync (tail lines) (watch (follow parse_int lines)) in
  let _ = quit_at (laterapp (ostar (delay (fun a b -> b)) (delay 1)) both) in
  start_event_loop ()`,
  `fun even n x = n == 0 || odd (n - 1) x []
fun odd n x y = n != 0 && !(even (n - 1) x)
let pick = Both (abs 1)
fun entry _ =
  let (a, b) = (pick 1.5, pick "b") in
  let fun size s = match s with "" -> 0 | _ :: rest -> 1 + size rest in
  let twice = fun x -> x + x in
  (even (size (twice "a")) a, twice 2 : Int)`,
  `fun total a n =
  loop i = 0, sum = 0.0 in
    if i >= n then break sum else match a.[i] with None -> next n sum | Some(x) -> next (i + 1) (sum + x)
fun entry _ =
  total (with { [0] <= [i] < [2] -> Some(1.5); [2] <= iv < [3] -> None } genarray [3] None) 3`,
];

const WORDS = [
  ...new Set([
    ...RESERVED_WORDS,
    ...PROGRAMS.flatMap((text) => tokenise(text).map((token) => token.text)),
  ]),
];

const edit = fc.record({
  at: fc.nat(),
  removed: fc.nat(2),
  inserted: fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...WORDS) },
    { weight: 2, arbitrary: fc.constant("") },
    { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 2 }) },
    { weight: 1, arbitrary: fc.string({ maxLength: 3 }) },
  ),
});

const mutant = fc
  .tuple(
    fc.constantFrom(...PROGRAMS),
    fc.array(edit, { minLength: 1, maxLength: 3, size: "xsmall" }),
  )
  .map(([program, edits]) =>
    edits.reduce((text, { at, removed, inserted }) => {
      const starts = tokenise(text).map(({ start }) => start);
      const first = at % starts.length;
      return `${text.slice(0, starts[first])}${inserted} ${text.slice(starts[first + removed] ?? text.length)}`;
    }, program),
  );

function variablesOf(type: Type): number[] {
  return type.kind === "variable" ? [type.id] : partsOf(type).flatMap(variablesOf);
}

/** What `typed.ts` promises about type variables and the uses of names. */
function expectWellFormed({ definitions, main }: TypedProgram, origin = "user") {
  const binders = new Map<number, Binder>(definitions.map(({ binder }) => [binder.id, binder]));
  function visit(node: Expression, generics: readonly number[]) {
    expect(variablesOf(node.type).filter((id) => !generics.includes(id))).toEqual([]);
    for (const binder of ownBinders(node)) binders.set(binder.id, binder);
    if (node.kind === "local" || node.kind === "global") {
      const binder = binders.get(node.id)!;
      const instance = (type: Type): Type =>
        type.kind === "variable"
          ? (node.typeArguments[binder.generics.indexOf(type.id)] ?? type)
          : mapParts(type, instance);
      expect(node.typeArguments).toHaveLength(binder.generics.length);
      expect(
        node.typeArguments.flatMap(variablesOf).filter((id) => !generics.includes(id)),
      ).toEqual([]);
      expect(instance(binder.type)).toEqual(node.type);
    }
    for (const child of children(node)) {
      const binding =
        node.kind === "let" ? node.bindings.find(({ value }) => value === child) : undefined;
      const own = binding?.pattern.kind === "bind" ? binding.pattern.binder.generics : [];
      visit(child, [...generics, ...own]);
    }
  }
  for (const { binder, value } of definitions.filter(
    (each) => each.symbol.home.origin === origin,
  )) {
    expect(value.type).toEqual(binder.type);
    visit(value, binder.generics);
  }
  if (main !== undefined) visit(main, []);
}

function expectHandled(text: string) {
  const { diagnostics, program } = checkText(text);
  expect(diagnostics.some(({ severity }) => severity === "error")).toBe(program === undefined);
  if (program !== undefined) expectWellFormed(program);
  for (const diagnostic of diagnostics) {
    expect(diagnostic.span.end).toBeLessThanOrEqual(text.length);
    const rendered = renderDiagnostic(diagnostic, [{ path: "test.rizz", text }]);
    expect(rendered).toMatch(/^test\.rizz:\d+:\d+: (error|warning): .+\n.*\n.*\^/s);
    expect(rendered).not.toMatch(/undefined|expected ,/);
  }
}

test("the library and the programs to be mutated are well formed", () => {
  expectWellFormed(standardLibrary(), "builtin");
  expectWellFormed(standardLibrary(), "library");
  for (const text of PROGRAMS) expectWellFormed(typedProgram(text));
});

test("a program cut anywhere is handled", () => {
  for (const text of PROGRAMS) {
    for (let length = 0; length < text.length; length++) expectHandled(text.slice(0, length));
  }
});

test("a mutated program is handled", () => {
  fc.assert(fc.property(mutant, expectHandled), { seed: 2, numRuns: 1_000 });
});

test("the bare grammar finds at most one parse, and it is the one that look-ahead finds", () => {
  const property = fc.property(mutant, (text) => {
    for (const chunk of splitDeclarations(tokenise(text))) {
      const tokens = declarationTokens(chunk.tokens);
      const result = parseTokens(tokens);
      expect(allParses(tokens)).toEqual(result.kind === "parsed" ? [result.declaration] : []);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
});
