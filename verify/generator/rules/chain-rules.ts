/** The rules that pass a new list or array straight to its only reader, so that the two may fuse. */
import { ROUNDS, type Context, type Rule } from "../context.js";
import { leaf } from "../leaves.js";
import { call, conditional, lambda, letIn, match, type Variable } from "../syntax.js";
import { array, arrow, BOOL, INT, list, type Type } from "../types.js";

/** An `Int` of the operands. Some have an effect or may fail, whose order must then be kept. */
function computed(operands: readonly string[], context: Context, mayAct = true): string {
  const { chance, program } = context;
  const inner = context.with(...operands.map((name) => ({ name, type: INT }))).repeated(ROUNDS);
  const mixed = `(${operands.join(" * 3 + ")} - ${leaf(INT, inner)})`;
  if (mayAct && program.hasInnerEffects && chance.percent(25)) return `(${mixed} + random_int 100)`;
  if (program.mayFail && chance.percent(15)) return `(60 / ${mixed})`;
  return chance.percent(20) ? `(${mixed} + ${inner.atDepth(1).expression(INT)})` : mixed;
}

function itemFunction(context: Context, body: (value: string, item: string) => string): string {
  const item = context.program.variable(INT);
  return lambda([item], body(computed([item.name], context), item.name));
}

function someNumbers(context: Context): string {
  const { chance, program } = context;
  const [low, high] = [chance.between(0, 2), chance.between(0, 6)];
  if (chance.percent(40)) return call("list_range", `${low}`, `${high}`);
  if (chance.percent(25)) return context.expression(list(INT));
  const [counter, made] = [program.freshName("i"), program.freshName("xs")];
  const [start, isOver, step] = chance.pick([
    [high, `${counter} == 0`, "- 1"],
    [high, `${counter} < ${low}`, "- 1"],
    [low, `${counter} >= ${high}`, "+ 1"],
    [low, `${counter} > ${high}`, "+ 1"],
  ]);
  const next = (xs: string): string => `next (${counter} ${step}) ${xs}`;
  const added = next(`(${computed([counter], context)} :: ${made})`);
  const round = chance.percent(30)
    ? `if ${counter} % 3 == 0 then ${next(made)} else ${added}`
    : added;
  return `(loop ${counter} = ${start}, ${made} = ([] : List Int) in if ${isOver} then break ${made} else ${round})`;
}

function listStage(numbers: string, context: Context): string {
  const by = (name: string, body: Parameters<typeof itemFunction>[1]) => (): string =>
    call(name, itemFunction(context, body), numbers);
  return context.chance.pick([
    by("list_map", (value) => value),
    by("list_map", (value) => value),
    by("list_filter", (value) => `${value} % 3 != 0`),
    by("list_take_while", (value) => `${value} < 50`),
    by("list_filter_map", (value, item) =>
      conditional(`${item} % 2 == 0`, `Some(${value})`, "None"),
    ),
    by("list_concat_map", (value, item) => `[${item}, ${value}]`),
    by("list_concat_map", (value) => call("list_range", "0", `(${value} % 3)`)),
    (): string => call("list_take", `${context.chance.between(0, 4)}`, numbers),
    (): string => call("list_append", numbers, someNumbers(context)),
    (): string => call("list_map2", "add", numbers, someNumbers(context)),
  ])();
}

function listReader(numbers: string, context: Context): string {
  const { chance, program } = context;
  const [total, item] = [program.variable(INT), program.variable(INT)];
  const step = computed([total.name, item.name], context);
  const rest = program.freshName("xs");
  const walk = match(rest, [
    ["[]", `break ${total.name}`],
    [`${item.name} :: others`, `next others ${step}`],
  ]);
  return chance.pick([
    call("list_fold", lambda([total, item], step), "0", numbers),
    call("list_fold_right", lambda([item, total], step), "0", numbers),
    call("list_sum", numbers),
    conditional(call("list_exists", `(lt ${chance.between(0, 9)})`, numbers), "1", "0"),
    `(loop ${rest} = (${numbers} : List Int), ${total.name} = 0 in ${walk})`,
  ]);
}

function listChain(_: Type, context: Context): string {
  let numbers = someNumbers(context);
  for (let stages = context.chance.between(0, 3); stages > 0; stages--) {
    numbers = listStage(numbers, context);
  }
  if (context.chance.percent(70)) return listReader(numbers, context);
  const name = context.program.freshName("xs");
  const reader = conditional(leaf(BOOL, context), listReader(name, context), "0");
  return letIn(name, numbers, `(${computed(["1"], context)} + ${reader})`);
}

/** One part over an array of this rank, which is written for that rank or for any. */
function partOver(source: Variable, rank: number, context: Context): string {
  const { chance, program } = context;
  const shape = call("shape", source.name);
  const from = chance.pick([0, 0, 0, 1]);
  const upper = program.mayFail && chance.percent(10) ? call("list_map", "(add 1)", shape) : shape;
  if (chance.percent(50)) {
    const index = program.freshName("iv");
    const operands = [call("array_get", source.name, index)];
    if (chance.percent(20)) operands.push(call("list_sum", index));
    const lower = call(
      "list_map_indexed",
      `(fun axis _ -> if axis == ${chance.between(0, rank)} then ${from} else 0)`,
      shape,
    );
    return `with { ${lower} <= ${index} < ${upper} -> ${computed(operands, context, chance.percent(30))} }`;
  }
  const index = Array.from({ length: rank }, () => program.freshName("i"));
  const items = index.map((item) => (from === 1 && chance.percent(50) ? `${item} - 1` : item));
  const read =
    rank === 0 ? call("array_get", source.name, "[]") : `${source.name}.[${items.join(", ")}]`;
  const value = computed([read, ...index], context, chance.percent(30));
  return `with { [${index.map(() => from).join(", ")}] <= [${index.join(", ")}] < ${upper} -> ${value} }`;
}

/** Applies `use` to the array under a name: by a `let`, or by a function of its own. */
function throughName(value: string, context: Context, use: (source: Variable) => string): string {
  const source = context.program.variable(array(INT), "a");
  if (context.chance.percent(50)) return letIn(source.name, value, use(source));
  const helper = context.program.freshName("on");
  return letIn(helper, lambda([source], use(source)), call(helper, value));
}

function arrayChain(_: Type, context: Context): string {
  const { chance, program } = context;
  const extents = chance.several(0, 3, () => chance.between(1, 3));
  const length = extents.reduce((product, extent) => product * extent, 1);
  const numbers = call("array_of_list", call("list_range", "0", `${length}`));
  const stage = (source: Variable): string => {
    const operation = chance.pick([`modarray ${source.name}`, `genarray (shape ${source.name}) 7`]);
    return `(${partOver(source, extents.length, context)} ${operation})`;
  };
  let value = call("reshape", `[${extents.join(", ")}]`, numbers);
  for (let stages = chance.between(1, 2); stages > 0; stages--) {
    const source = program.variable(array(INT), "a");
    value = letIn(source.name, value, stage(source));
  }
  const reader = (source: Variable): string =>
    `(${partOver(source, extents.length, context)} fold (fun sum item -> sum * 3 + item) 0)`;
  return throughName(value, context, reader);
}

/** Blocks that a function makes from two counts, of which the first is their length. */
function helperBlocks(_: Type, context: Context): string {
  const { chance, program } = context;
  const helper = program.freshName("block");
  const made = "(with { [0] <= [at] < [extent] -> at * 10 + seed } genarray [extent] 0)";
  const body = chance.pick([made, conditional("seed == 1", "array_make [extent] seed", made)]);
  program.declareFunction(helper, ["extent", "seed"], arrow(INT, arrow(INT, array(INT))), body);
  const [row, extent] = [program.freshName("i"), chance.between(0, 3)];
  const length = program.mayFail && chance.percent(10) ? `(${extent} + ${row})` : `(${extent} + 0)`;
  const block = call(helper, length, computed([row], context));
  const blocks = `(with { [0] <= [${row}] < [3] -> ${block} } genblocks [3] (array_make [${extent}] 5))`;
  return call("list_fold", "(fun sum item -> sum * 3 + item)", "0", call("array_to_list", blocks));
}

function chainRule(construct: string, weight: number, write: Rule["write"]): Rule {
  return {
    construct,
    weight,
    only: "Int",
    write: (type, context) => (context.canAffordLoop() ? write(type, context) : undefined),
  };
}

export const CHAIN_RULES: readonly Rule[] = [
  chainRule("chain of lists", 10, listChain),
  chainRule("chain of with-loops", 7, arrayChain),
  chainRule("blocks from a helper", 3, helperBlocks),
];
