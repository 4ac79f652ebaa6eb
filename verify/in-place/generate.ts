/**
 * Small `@in_place` functions over lists, trees, long cells and arrays. They are written to use each
 * value and each matched cell once, and now and then a choice is mutated so that they do not.
 */
import { Chance } from "../generator/chance.js";

type Sort = "Int" | "L" | "T" | "P" | "W" | "A";

const CONSTRUCTORS: Record<string, { readonly sort: Sort; readonly fields: readonly Sort[] }> = {
  Cons: { sort: "L", fields: ["Int", "L"] },
  Node: { sort: "T", fields: ["T", "Int", "T"] },
  Bag: { sort: "T", fields: ["L", "T"] },
  P: { sort: "P", fields: ["L", "A"] },
  W: { sort: "W", fields: ["Int", "L", "Int", "Int", "Int", "T", "L"] },
};

const DECLARATIONS = `type alias L = List Int
type alias A = Array Int
type T = Leaf | Node(T, Int, T) | Bag(L, T)
type P = P(L, A)
type W = W(Int, L, Int, Int, Int, T, L)
let table = list_range 0 3
fun tree n = if n <= 0 then Leaf else if n % 3 == 0 then Bag(list_range 0 n, tree (n - 1)) else Node(tree (n - 1), n, tree (n - 2))
fun count xs = match xs with [] -> 0 | _ :: r -> 1 + count r
fun skip xs = match xs with _ :: _ :: r -> r | _ -> []
fun either a b : 'a -> 'a -> 'a = if a == b then b else a
@in_place fun onto xs done = match xs with [] -> done | x :: r -> onto r (Cons(x, done))
@in_place fun each f xs = match xs with [] -> [] | x :: r -> Cons(f x, each f r)
@in_place fun with_it f x = f x
@in_place fun mirror t = match t with Leaf -> Leaf | Node(l, v, r) -> Node(mirror r, v, mirror l) | Bag(xs, r) -> Bag(onto xs [], mirror r)
`;

const ARGUMENTS: Record<Sort, string> = {
  Int: "n",
  L: "list_range 0 n",
  T: "tree n",
  P: "P(list_range 0 n, array_make [3] n)",
  W: "W(n, list_range 0 n, 1, 2, 3, tree n, list_range 1 n)",
  A: "array_make [3] n",
};

const EMPTY: Partial<Record<Sort, string>> = { Int: "1", L: "[]", T: "Leaf" };

interface Name {
  readonly text: string;
  readonly sort: Sort;
}

/** What is left to use on a path. */
interface Stock {
  readonly all: readonly Name[];
  unused: readonly Name[];
  /** The sizes of the matched cells. */
  cells: readonly number[];
}

const MUTATION_PERCENT = 7;

class Writer {
  private names = 0;

  constructor(private readonly chance: Chance) {}

  name(sort: Sort): Name {
    return { text: `v${this.names++}`, sort };
  }

  private mutates(): boolean {
    return this.chance.percent(MUTATION_PERCENT);
  }

  private take(sort: Sort, stock: Stock): string | undefined {
    const from = sort === "Int" || this.mutates() ? stock.all : stock.unused;
    const name = this.chance.pickIfAny(from.filter((each) => each.sort === sort));
    stock.unused = stock.unused.filter((each) => each !== name);
    return name?.text;
  }

  private leaf(sort: Sort, stock: Stock): string {
    if (sort === "L" && this.mutates() && this.chance.percent(30)) return "table";
    return (
      this.take(sort, stock) ?? EMPTY[sort] ?? this.take(sort, { ...stock, unused: stock.all })!
    );
  }

  private test(stock: Stock): string {
    const name = this.chance.pick(
      this.chance.percent(20) ? stock.all : [...stock.unused, stock.all[0]],
    );
    const forms: Partial<Record<Sort, string>> = {
      Int: `${name.text} % 2 == 0`,
      L: `count ${name.text} > 1`,
      A: `${name.text}.[1] > 2`,
    };
    const test = forms[name.sort] ?? `${name.text} == ${name.text}`;
    return this.chance.percent(20) ? `${this.test(stock)} && ${test}` : test;
  }

  private pattern(tag: string, depth: number, names: Name[], cells: number[]): string {
    const { fields } = CONSTRUCTORS[tag];
    cells.push(fields.length);
    const parts = fields.map((sort) => {
      const inner = depth > 0 && this.chance.percent(25) ? this.tagOf(sort) : undefined;
      if (inner) return this.pattern(inner, depth - 1, names, cells);
      names.push(this.name(sort));
      return names.at(-1)!.text;
    });
    return `${tag}(${parts.join(", ")})`;
  }

  private tagOf(sort: Sort): string | undefined {
    return this.chance.pickIfAny(
      Object.keys(CONSTRUCTORS).filter((tag) => CONSTRUCTORS[tag].sort === sort),
    );
  }

  private match(sort: Sort, stock: Stock, depth: number): string | undefined {
    const subject = this.chance.pickIfAny(stock.unused.filter((each) => this.tagOf(each.sort)));
    if (!subject) return undefined;
    const ends: Stock[] = [];
    const arms = this.chance.several(1, 2, () => {
      const [names, cells]: [Name[], number[]] = [[], []];
      const pattern = this.pattern(this.tagOf(subject.sort)!, 2, names, cells);
      const inner: Stock = {
        all: [...stock.all, ...names],
        unused: [...stock.unused.filter((each) => each !== subject), ...names],
        cells: [...stock.cells, ...cells],
      };
      ends.push(inner);
      const guard = this.chance.percent(25) ? ` if ${this.test(inner)}` : "";
      return `| ${pattern}${guard} -> ${this.expression(sort, inner, depth - 1)}`;
    });
    const otherwise = this.expression(sort, stock, Math.min(depth - 1, 1));
    ends.forEach((end) => keepCommon(stock, end));
    return `(match ${subject.text} with ${arms.join(" ")} | _ -> ${otherwise})`;
  }

  private build(sort: Sort, stock: Stock, depth: number): string | undefined {
    const tag = this.tagOf(sort);
    if (!tag) return undefined;
    const { fields } = CONSTRUCTORS[tag];
    const cell = stock.cells.indexOf(fields.length);
    if (cell < 0 && !this.mutates()) return undefined;
    stock.cells = stock.cells.filter((_, index) => index !== cell);
    const inner = fields.length > 3 ? 0 : depth - 1;
    return `${tag}(${fields.map((field) => this.expression(field, stock, inner)).join(", ")})`;
  }

  private call(sort: Sort, stock: Stock, depth: number): string {
    const of = (wanted: Sort): string => `(${this.expression(wanted, stock, depth - 1)})`;
    const calls: Record<Sort, (() => string)[]> = {
      Int: [() => `count ${of("L")}`, () => `if ${this.test(stock)} then 1 else 2`],
      L: [
        () => `onto ${of("L")} ${of("L")}`,
        () => `each (fun x -> x + 1) ${of("L")}`,
        () => `skip ${of("L")}`,
        () => `let fun go ys = onto ys ${this.leaf("L", stock)} in go ${of("L")}`,
        () =>
          `loop r = ${of("L")}, d = [] in match r with [] -> break d | x :: m -> next m (Cons(x, d))`,
        () =>
          `match (${of("L")}, ${of("L")}) with (x :: r, _ :: s) -> Cons(x, Cons(x, onto r s)) | (r, _) -> r`,
      ],
      T: [() => `mirror ${of("T")}`, () => `with_it mirror ${of("T")}`],
      A: [
        () => `array_set ${of("A")} [1] ${of("Int")}`,
        () =>
          `loop a = ${of("A")}, i = 0 in let [k] = shape a in if i >= k then break a else next (array_set a [i] (a.[i] + 1)) (i + 1)`,
      ],
      P: [],
      W: [],
    };
    const general = [
      () => `either ${of(sort)} ${of(sort)}`,
      () =>
        `loop i = 0 in if i < 2 then next (i + 1 + 0 * ${this.chance.percent(20) ? of("Int") : "1"}) else break ${of(sort)}`,
    ];
    return `(${this.chance.pick([...calls[sort], ...calls[sort], ...general])()})`;
  }

  expression(sort: Sort, stock: Stock, depth: number): string {
    const { chance } = this;
    const built = depth >= 0 && chance.percent(55) ? this.build(sort, stock, depth) : undefined;
    if (built || depth <= 0) return built ?? this.leaf(sort, stock);
    const matched =
      chance.percent(stock.cells.length > 0 ? 25 : 85) && this.match(sort, stock, depth);
    if (matched) return matched;
    if (chance.percent(50)) return this.call(sort, stock, depth);
    if (chance.percent(40)) {
      const [test, other] = [this.test(stock), { ...stock }];
      const ways = [stock, other].map((each) => this.expression(sort, each, depth - 1));
      keepCommon(stock, other);
      return `(if ${test} then ${ways[0]} else ${ways[1]})`;
    }
    const name = this.name(chance.pick(["Int", "L", "T", sort] as const));
    const value = this.expression(name.sort, stock, depth - 1);
    const inner = { ...stock, all: [...stock.all, name], unused: [...stock.unused, name] };
    const body = this.expression(sort, inner, depth - 1);
    keepCommon(stock, inner);
    return `(let ${name.text} = ${value} in ${body})`;
  }
}

function keepCommon(stock: Stock, branch: Stock): void {
  stock.unused = stock.unused.filter((name) => branch.unused.includes(name));
  stock.cells = stock.cells.slice(0, branch.cells.length);
}

/** It prints what `subject` makes of unique arguments, or one of those, as its one draw decides. */
export function generateProgram(seed: number): string {
  const chance = new Chance(seed);
  const writer = new Writer(chance);
  const result = chance.pick(["L", "L", "T", "T", "P", "W", "A"] as const);
  const sorts: Sort[] = ["Int", result, chance.pick(["L", "T", "P", "W"] as const), "A"];
  const params = sorts.map((sort) => writer.name(sort));
  const body = writer.expression(result, { all: params, unused: params, cells: [] }, 4);
  const names = params.map(({ text }) => text).join(" ");
  const signature = [...sorts, result].join(" -> ");
  return `${DECLARATIONS}@in_place fun subject ${names} : ${signature} =
  ${body}
@in_place fun chosen calls ${names} = if calls then subject ${names} else ${params[1].text}
fun step calls n = chosen calls ${sorts.map((sort) => `(${ARGUMENTS[sort]})`).join(" ")}
fun entry _ =
  let calls = random_int 2 == 0 in
  print calls;
  loop n = 0 in if n > 6 then break () else (print (step calls n); next (n + 1))
`;
}
