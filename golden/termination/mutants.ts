/**
 * Small programs that may or may not end. Each shape is a program that ends, with choices: the first
 * of each is the original, and the others are mutations. All numbers lie close to one point, which
 * may be an end of `Int`, so a run that ends at all ends soon.
 */
import { GREATEST_INT, LEAST_INT } from "../../src/termination/facts.js";
import { Chance } from "../../verify/generator/chance.js";

class Mutator {
  private readonly chance: Chance;
  private readonly centre: bigint;
  private readonly rate: number;

  constructor(seed: number) {
    this.chance = new Chance(seed);
    this.centre = this.chance.pick([0n, 0n, GREATEST_INT, LEAST_INT]);
    this.rate = this.chance.pick([15, 30, 60]);
  }

  /** One of several ways to write the same thing. */
  any<T>(...items: T[]): T {
    return this.chance.pick(items);
  }

  or(original: string, ...mutations: string[]): string {
    return this.chance.percent(this.rate) ? this.chance.pick(mutations) : original;
  }

  number(): string {
    const near = this.centre + BigInt(this.chance.between(-3, 3));
    return `(${BigInt.asIntN(64, near) === near ? near : this.centre})`;
  }

  /** A list of the results of several calls. */
  calls(call: () => string): string {
    return `fun entry _ = console_out_signal (const [${this.chance.several(6, 6, call).join(", ")}])`;
  }

  /** A test under which `counter` may move by one, and that move. */
  counting(counter: string, bound: string): { test: string; moved: string } {
    const [toward, away, forth, back] = this.any(["<", ">", "+", "-"], [">", "<", "-", "+"]);
    const operator = this.or(toward, `${toward}=`, `${toward}=`, away, "!=");
    // A bound that wraps is a fair one, but far away.
    const nearer = this.centre === 0n ? `${bound} ${back} 1` : bound;
    const limit = this.or(bound, nearer, `${counter} ${forth} 1`);
    const plain = `${counter} ${operator} ${limit}`;
    const other = `${counter} % 2 == 0`;
    const test = this.or(
      plain,
      `${plain} || ${other}`,
      `${plain} && ${other}`,
      `!(${plain})`,
      `!(${other} && ${plain})`,
    );
    const step = `${counter} ${forth} 1`;
    const moved = this.or(
      step,
      `${counter} ${forth} 2`,
      `${counter} ${back} 1`,
      counter,
      `${counter} / 2`,
      `if ${other} then ${step} else ${counter}`,
      `if ${other} then ${counter} else ${step}`,
    );
    return { test, moved: `(${moved})` };
  }
}

type Shape = (m: Mutator) => string;

const counter: Shape = (m) => {
  const { test, moved } = m.counting("i", m.any("n", "n", "limit", m.number()));
  const bound = m.or("n", "(n + 1)", "(n - 1)", "i");
  const again = `f ${moved} ${bound}`;
  const definition = m.any(
    `fun f i n = if ${test} then ${again} else 0`,
    `fun f i n = match i with _ if ${test} -> ${again} | _ -> 0`,
    `fun f i n = match i with _ if !(${test}) -> 0 | _ -> ${again}`,
    `fun f i n = let j = ${moved} in if (${test}) && f j ${bound} == 0 then 0 else 0`,
    `fun f a b = loop i = a, n = b in if ${test} then next ${moved} ${bound} else break 0`,
    `fun f a n = let fun go i = if ${test} then go ${moved} else 0 in go a`,
    `fun f i n = if ${test} then g ${bound} ${moved} else 0\nfun g n i = f i ${m.or("n", "(n + 1)", "(n - 1)")}`,
    `fun f i n = if ${test} then g i n else ${m.or("0", "g i n")}\nfun g i n = f ${moved} ${bound}`,
    `fun goes i n = ${test}\nfun f i n = if not (goes i n) then 0 else ${again}`,
    `fun f i n = let fun go () = ${again} in if ${test} then go () else ${m.or("0", "go ()")}`,
    `fun f a b = g (a, b)\nfun g (i, n) = if ${test} then g (${moved}, ${bound}) else 0`,
    `type R = { i : Int, n : Int }\nfun f i n = g { i, n }
fun g r = let { i, n } = r in if ${test} then g { r with i = ${moved}, n = ${bound} } else 0`,
  );
  return `let limit = ${m.number()}\n${definition}\n${m.calls(() => `f ${m.number()} ${m.number()}`)}`;
};

const chase: Shape = (m) => `
fun same x = x
fun f i n = if i < ${m.any("n", "same n")} then ${m.any("f", "g")} (i + 1) ${m.or("n", "(n + 1)")} else 0
fun g i n = if n - 9 < i then f i ${m.or("n", "(n + 1)")} else 0
fun entry _ = f 0 3`;

const towardsZero: Shape = (m) => `
fun f a b =
  if b ${m.or("==", "<", ">")} ${m.or("0", "1")} then a
  else f ${m.or("b", "a")} (${m.or(m.any("a % b", "b / 2"), "b % a", "b / 1", "b - 1", "0 - b", "b - b / 2")})
${m.calls(() => `f (${m.any(-7, 5, 12)}) (${m.any(-5, -1, 1, 2, 9)})`)}`;

const LISTS = ["[]", "[1]", "[2, 1]", "[1, 2, 3]", "[3, 3, 0, 1]"];

const merge: Shape = (m) => {
  const list = (original: string): string =>
    m.or(original, "xs", "ys", "xr", "yr", "(x :: xr)", "(x :: ys)", "(y :: x :: yr)", "[x]");
  return `
fun f xs ys =
  match (xs, ys) with
  | (x :: xr, y :: yr) -> if x < y then f ${list("xr")} ${list("ys")} else f ${list("xs")} ${list("yr")}
  | _ -> 0
${m.calls(() => `f ${m.any(...LISTS)} ${m.any(...LISTS)}`)}`;
};

const higherOrder: Shape = (m) => {
  const part = m.or("rest", "xs", "(x :: rest)", "(same xs)");
  const use = m.any(
    `apply (fun _ -> f 0 ${part}) 0`,
    `apply (f 0) ${part}`,
    `${part} >> f 0`,
    `let g = f 0 in g ${part}`,
    `let fun g ys = f 0 ys in ${m.or(`g ${part}`, "apply g xs")}`,
    `let fun g _ = f 0 ${part} in list_sum (list_map g xs)`,
    `let table = array_make [1] (f 0) in table.[0] ${part}`,
    `with { [0] <= [i] < [2] -> f i ${part} } fold add 0`,
    `(fun rest -> f 0 rest) ${part}`,
    `loop ys = ${part} in match ys with [] -> break 0 | _ :: more -> next (if f 0 ys == 0 then ${m.or("more", "ys")} else more)`,
  );
  return `
fun apply g x = g x
fun same x = x
fun f n xs = match xs with [] -> n | x :: rest -> ${use}
${m.any(
  m.calls(() => `f 0 ${m.any(...LISTS)}`),
  "let early = f 0 [1, 2]\nfun entry _ = early",
)}`;
};

const tree: Shape = (m) => `
type Tree = Leaf | One(Tree) | Two(Tree, Tree) | Many(List Tree)
fun size t =
  match t with
  | Two(Two(a, b), c) -> size (${m.or("Two(a, c)", "Two(Two(b, a), c)", "t", "Two(t, Leaf)")})
  | One(a) | Two(${m.any("a, _", "_, a")}) -> size ${m.or("a", "t", "(One(a))")}
  | Many(${m.or("kids", "_ :: kids")}) -> sizes ${m.or("kids", "[t]", "(Leaf :: kids)")}
  | _ -> 1
fun sizes ts = match ts with [] -> 0 | k :: more -> size ${m.or("k", "(Many(ts))", "(Many(more))")} + sizes ${m.or("more", "ts", "[k]")}
fun pick t = match (t, One(t)) with ${m.or("(One(a), _) | (Two(a, _), _)", "(One(a), _) | (_, One(a))")} -> pick a | _ -> 0
let sample = Many([Two(Two(Leaf, One(Leaf)), Leaf), Many([One(Leaf), Leaf])])
fun entry _ = size sample + pick (One(Leaf))`;

const text: Shape = (m) => `
fun f s : String -> Int =
  match s with
  | c :: rest -> 1 + f ${m.or("rest", "c", "s", "(c + rest)", "(rest + c)")}
  | _ -> ${m.or("0", "f s")}
fun entry _ = f "añb"`;

const signal: Shape = (m) => {
  const body = m.or(
    m.any(
      "head s :: (f |> tail s)",
      "let fun go t = f t in head s :: (go |> tail s)",
      "head s :: laterapp (delay (fun t -> f t)) (tail s)",
    ),
    "head (f s) :: (f |> tail s)",
    "(fun t -> f t) s",
    "let fun go t = f t in head (go s) :: (go |> tail s)",
    "head s :: (f |> tail (f s))",
    "match s with x :: rest -> f (x :: rest)",
    "head s :: ((fun t -> let fun spin u = spin u in spin t) |> tail s)",
    "head s :: ((fun t -> loop u = t in next u) |> tail s)",
    "head s :: ((fun t -> drain (tail t)) |> tail s)",
  );
  return `
fun drain l : Later (Signal String) -> Signal String = match "" :: l with _ :: rest -> drain rest
fun f s : Signal String -> Signal String = ${body}
fun entry _ = console_out_signal (f ("" :: mk_sig (wait console))); start_event_loop ()`;
};

const knot: Shape = (m) => {
  const own = m.or("Int", "T");
  const [declarations, field, wrap, unwrap] = m.any(
    ["", `${own} -> Int`, "g", "g"],
    [`type alias A = ${own} -> Int`, "A", "g", "g"],
    ["type F 'a = F('a -> Int)", `F ${own}`, "F(g)", "F(g)"],
    ["type G 'b = G(F 'b)\ntype F 'a = F('a -> Int)", `G ${own}`, "G(F(g))", "G(F(g))"],
    [`type U = U(${own} -> Int)`, "U", "U(g)", "U(g)"],
    [`type R = { g : ${own} -> Int }`, "R", "{ g }", "{ g }"],
    ["", `List (${own} -> Int)`, "[g]", "[g]"],
  );
  return `${declarations}
type T = T(${field})
fun run t = match t with T(${unwrap}) -> g ${own === "T" ? "t" : "1"}
fun entry _ = let g = ${own === "T" ? "run" : "abs"} in run (T(${wrap}))`;
};

const SHAPES = [
  counter,
  counter,
  counter,
  counter,
  chase,
  towardsZero,
  merge,
  merge,
  higherOrder,
  higherOrder,
  tree,
  text,
  signal,
  knot,
];

export function mutant(seed: number): string {
  return SHAPES[seed % SHAPES.length](new Mutator(seed));
}
