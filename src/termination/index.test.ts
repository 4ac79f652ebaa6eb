import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { checkLibrary, checkProgram } from "../types/check.js";
import { typedProgram } from "../types/testing.js";
import { brokenTotality, productivity, totalDefinitions } from "./index.js";
import { isTrusted, Prover } from "./prover.js";

const worded = (errors) =>
  errors.map(({ span, message, hint }) => `${span.line}: ${message}; ${hint}`);
const refusals = (text) => worded(productivity(typedProgram(text)).errors);
const broken = (text) => worded(brokenTotality(typedProgram(text)));

const ENDS = {
  "two counters in order":
    "fun a m n = if m <= 0 then n + 1 else if n <= 0 then a (m - 1) 1 else a (m - 1) (a m (n - 1))",
  "a merge that rebuilds a list":
    "fun m a b = match (a, b) with (x :: p, y :: q) -> if x < y then x :: m p (y :: q) else y :: m (x :: p) q | ([], _) -> b | _ -> a",
  "swapped lists": "fun w a b = match a with [] -> b | x :: r -> x :: w b r",
  "a tree of lists":
    "type T = N(List T)\nfun s (N(k)) = 1 + z k\nfun z k = match k with [] -> 0 | t :: r -> s t + z r",
  "a tree of arrays":
    "type T = N(Array T)\nfun s (N(a)) = with { [0] <= [i] < shape a -> s a.[i] } fold add 1",
  "a test in one function and the step in another":
    "fun f i n = if i < n then g i n else 0\nfun g i n = f (i + 1) n",
  "a test with a name": "fun done n = n <= 0\nfun f n = if not (done n) then f (n - 1) else 0",
  "a local function that is called after the test":
    "fun f n = let fun go () = f (n - 1) in if n > 0 then go () else 0",
  "a shorter list": "fun s l = match l with a :: b :: r -> s (a + b :: r) | [a] -> a | [] -> 0",
  "a call in a lambda":
    "fun f l = match l with [] -> 0 | _ :: r -> list_sum (list_map (fun _ -> f r) l)",
  "a computed bound":
    "fun f l = loop i = 0 in if i >= list_length l - 1 then break i else next (i + 1)",
  "a constant bound": "let top = 4 * 8\nfun f i = if i > top then 0 else f (i + 2)",
  "rows and columns":
    "fun f w h = loop x = 0, y = 0 in if y >= h then break 0 else if x < w then next (x + 1) y else next 0 (y + 1)",
  "a test in a guard":
    "fun f l n = match l with _ :: _ if n <= 0 -> 0 | _ :: _ -> f l (n - 1) | [] -> 1",
  "a step before its test": "fun f n = let m = n - 2 in if n < 2 then n else f m + f (n - 1)",
  "division and remainder":
    "fun d n = if n == 0 then 0 else 1 + d (n / 10)\nfun g a b = if b == 0 then a else g b (a % b)",
  "fields of a record":
    "type S = { left : List Int, at : Int }\nfun f s = match s.left with [] -> s | _ :: r -> f { s with left = r }\nfun g s = if s.at < 9 then g { s with at = s.at + 1 } else s",
  "a pipe and a sequence": "fun f a n = if n <= 0 then a else (print n; n - 1 >> f a)",
  "a curried definition": "let f = fun a -> fun n -> if n <= 0 then a else f a (n - 1)",
  "a local function under a guard":
    "fun f s = let fun go t = f t in let again = go in head s :: (again |> tail s)",
  "a type to the right of an arrow": "type S = S(Int, Unit -> S)\nfun first (S(n, _)) = n",
  "what the start never reaches": "fun spin n = spin n\nfun entry _ = 0",
};

const MAY_NOT_END = [
  [
    "fun f n = if n == 0 then 0 else f (n - 1)",
    /^1: .*cycle f -> f, `n` falls.*`n <= 0` in place of `n == 0`/,
  ],
  [
    "fun f n = loop i = 1 in\nif i > n then break 0 else next (i + 1)",
    /^2: .*this loop, `i` can wrap.*`i < limit`/,
  ],
  ["fun f i n = if i < n then f (i + 2) n else 0", /`i` can wrap.*leaves room/],
  ["fun f i n = if i < n then g (i + 1) n else 0\nfun g i n = f i (n + 1)", /cycle . -> . -> ./],
  ["fun f i l = if i < list_length l then f (i + 1) (0 :: l) else 0", /its bound may move/],
  ["fun f x = if x > 0.0 then f (x - 1.0) else 0", /`x` does not/],
  ["fun f a b = match a with [] -> 0 | _ :: r -> f b a", /`a`, `b` do not/],
  ["fun f s = head s :: (tail\n(map (fun _ -> head (f s)) s))", /^2: .*under `delay`/],
  ["fun f x = list_sum (list_map f [x])", /`f` is used without all its arguments/],
  ["type F 'a = F('a -> Int)\ntype T = T(F T)", /^2: .*`T` occurs to the left of an arrow/],
  ["type T = T((T -> Int) -> Int)", /`T` occurs to the left/],
  ["fun entry _ = 0\nlet early = loop i = 0 in next i", /^2: .*this loop/],
];

describe("--productive", () => {
  it.each(Object.entries(ENDS))("proves %s", (_, text) => {
    expect(refusals(text)).toEqual([]);
  });

  it.each(MAY_NOT_END)("refuses %s", (text, words) => {
    expect(refusals(text)).toEqual([expect.stringMatching(words)]);
  });

  it("lists what it trusted, and does not look inside", () => {
    const text =
      "fun spin n = spin n\n@trusted fun f n = spin n\n@trusted fun g n = g n\nfun entry _ = f 1";
    const { errors, trusted } = productivity(typedProgram(text));
    expect([errors, trusted.map(({ binder }) => binder.name)]).toEqual([[], ["f"]]);
  });

  it("refuses a channel of functions, even through generic code", () => {
    const builtins = { path: "builtins.rizz", text: "fun open () : Unit -> Chan 'a = __console" };
    const { library } = checkLibrary(builtins, []);
    const errorsWith = (first) => {
      const text = `fun cell x = x :: ((fun v -> v :: never) |> wait (open ()))\nfun entry _ = cell ${first}`;
      return worded(
        productivity(
          checkProgram([{ path: "a.rizz", text }], library, { needsEntry: true }).program,
        ).errors,
      );
    };
    expect(errorsWith("1")).toEqual([]);
    expect(errorsWith("(fun n -> n + 1)")).toEqual([
      expect.stringMatching(/^2: .*carries `Int -> Int`/),
    ]);
  });

  it("proves calls that permute many arguments, or stops at its limit", () => {
    const lists = `fun f a b c d e g h i j =
      match a with [] -> 0 | _ :: r -> f b r c d e g h i j + f b c d e g h i j r`;
    expect(refusals(lists)).toEqual([]);
    const counters = `fun f a b c d e g h i j =
      if a <= 0 then 0 else f b (a - 1) c d e g h i j + f b c d e g h i j (a - 1)`;
    expect(refusals(counters)).toEqual([expect.stringContaining("1,000,000 steps")]);
  });
});

describe("@total", () => {
  it("covers what the function uses, and nothing else", () => {
    const spin = "fun spin n = spin n\n";
    expect(broken(`${spin}@total fun f g x = g x\nfun h x = f spin x`)).toEqual([]);
    expect(broken(`${spin}@total fun f x = list_map spin x`)).toEqual([
      expect.stringMatching(/^1: `f` is `@total`.*spin -> spin/),
    ]);
  });

  it("refuses the event loop where the user starts it", () => {
    expect(broken("@total fun f () =\nstart_event_loop ()")).toEqual([
      expect.stringMatching(/^2: .*`start_event_loop`/),
    ]);
  });

  it("finds the functions that would qualify", () => {
    const program = typedProgram("fun aa n = aa n\nfun bb n = aa n\nfun cc l = list_sort l");
    const names = [...totalDefinitions(program)].map(({ binder }) => binder.name);
    expect(["aa", "bb", "cc"].filter((name) => names.includes(name))).toEqual(["cc"]);
  });
});

describe("what is shipped", () => {
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(".rizz"))
      .map((name) => `${folder}/${name}`);

  it("the whole library is proven, with at most ten functions trusted, each for a reason", () => {
    const modules = filesIn("stdlib").flatMap(
      (path) => /^stdlib\/(std\/.*)\.rizz$/.exec(path)?.[1] ?? [],
    );
    const program = typedProgram(modules.map((name) => `import "${name}"\n`).join(""));
    const files = new Set(program.definitions.map(({ binder }) => binder.span.file));
    expect([...files].sort()).toEqual(filesIn("stdlib").sort());

    const prover = new Prover(program);
    expect(program.definitions.flatMap((each) => prover.obstaclesIn(each))).toEqual([]);
    expect([...prover.refusedTypes.values()]).toEqual([]);
    const trusted = program.definitions.filter(isTrusted);
    expect(trusted.length).toBeLessThanOrEqual(10);
    for (const { span } of trusted.map(({ binder }) => binder)) {
      const above = readFileSync(span.file, "utf8")
        .split("\n")
        .slice(Math.max(0, span.line - 6), span.line);
      expect(above.join("\n")).toMatch(/\/\/ .*\bends\b/);
    }
  });

  it.each(filesIn("examples"))("%s is productive", (path) => {
    expect(productivity(typedProgram(readFileSync(path, "utf8"), path)).errors).toEqual([]);
  });
});
