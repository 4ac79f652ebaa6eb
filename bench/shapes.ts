/** Source of any size, in the shapes that make a careless compiler quadratic or exponential. */

export interface Shape {
  readonly name: string;
  /** The largest size that is measured. */
  readonly size: number;
  source(size: number): string;
}

function repeated(count: number, item: (index: number) => string, separator = "\n"): string {
  return Array.from({ length: count }, (_, index) => item(index)).join(separator);
}

/** The input is random and the result is printed, so that nothing folds away or is dropped. */
function withEntry(declarations: string, result: string): string {
  return `${declarations}\nfun entry _ = console_out_signal (const (${result}))\n`;
}

function chainedLets(size: number): string {
  const lets = repeated(size, (i) => `  let x${i + 1} = x${i} * 3 + ${i} in`);
  return withEntry(`fun chain x0 =\n${lets}\n  x${size}`, "chain (random_int 10)");
}

function functions(size: number): string {
  const chain = repeated(size, (i) => `fun f${i + 1} x = f${i} (x + ${i}) % 1000003`);
  return withEntry(`fun f0 x = x + 1\n${chain}`, `f${size} (random_int 10)`);
}

function listLiteral(size: number): string {
  return withEntry(`let items = [${repeated(size, String, ", ")}]`, "list_fold add 0 items");
}

function nestedArms(size: number): string {
  const arms = repeated(size, (i) => `  | (Some(${i % 37}), ${i} :: _) -> ${i}`);
  const pick = `fun pick pair : (Option Int * List Int) -> Int =\n  match pair with\n${arms}\n  | _ -> -1`;
  return withEntry(pick, "pick (Some(random_int 37), [random_int 37])");
}

function rebuilds(size: number): string {
  const arms = "| A(n) -> B(n + 1, n) | B(n, m) -> if n < m then C else A(n * m) | C -> A(0)";
  const steps = repeated(size, (i) => `  let s${i + 1} = (match s${i} with ${arms}) in`);
  const turn = `type State = A(Int) | B(Int, Int) | C\nfun turn s0 =\n${steps}\n  s${size}`;
  return withEntry(turn, "(turn (A(random_int 10)), turn C)");
}

export const SHAPES: readonly Shape[] = [
  { name: "chained lets", size: 10_000, source: chainedLets },
  { name: "functions", size: 10_000, source: functions },
  { name: "list literal items", size: 50_000, source: listLiteral },
  { name: "nested-pattern arms", size: 1_000, source: nestedArms },
  { name: "match-and-rebuilds", size: 40, source: rebuilds },
];

/** A balanced tree, a list pipeline and an output, which optimise to as much IR as any code. */
function feature(n: number): string {
  const [leaf, node] = [`Leaf${n}`, `Node${n}`];
  const balanced = `${node}(true, ${node}(false, a, x, b), y, ${node}(false, c, z, d))`;
  return `type Tree${n} = ${leaf} | ${node}(Bool, Tree${n}, Int, Tree${n})
fun balance${n} red left key right =
  match (red, left, key, right) with
  | (false, ${node}(true, ${node}(true, a, x, b), y, c), z, d) -> ${balanced}
  | (false, a, x, ${node}(true, b, y, ${node}(true, c, z, d))) -> ${balanced}
  | _ -> ${node}(red, left, key, right)
fun insert${n} tree key =
  match tree with
  | ${leaf} -> ${node}(true, ${leaf}, key, ${leaf})
  | ${node}(red, left, x, right) ->
    if key < x then balance${n} red (insert${n} left key) x right
    else if key > x then balance${n} red left x (insert${n} right key)
    else tree
fun size${n} tree =
  match tree with
  | ${leaf} -> 0
  | ${node}(_, left, _, right) -> size${n} left + 1 + size${n} right
fun work${n} count =
  let keys = list_map (fun x -> x * ${n} % 101) (list_range 0 count) in
  let even = list_filter (fun x -> x % 2 == 0) keys in
  size${n} (list_fold insert${n} ${leaf} even)
fun show${n} lines =
  let total = scan (fun sum line -> if line == "${n}" then sum + 1 else sum + work${n} sum) 0 lines in
  console_out_signal (map (fun sum -> "total ${n}: " + string_of_int sum) total)`;
}

function featuresIn(lines: number): number {
  return Math.round(lines / (feature(0).split("\n").length + 1));
}

/** Declarations that make a program large. They run once as it starts, on next to nothing. */
export function ballast(lines: number): string {
  const count = featuresIn(lines);
  const uses = repeated(count, (n) => `work${n} (random_int 2)`, " + ");
  return `${repeated(count, feature)}\nlet ballast = ${uses}\n`;
}

/** A program of about so many lines, none of them blank or dead. */
export function application(lines: number): string {
  const count = featuresIn(lines);
  return `${repeated(count, feature)}
fun entry _ =
  let lines = "Type a number" :: mk_sig (wait console) in
${repeated(count, (n) => `  let _ = show${n} lines in`)}
  start_event_loop ()\n`;
}
