/**
 * Shapes in which a fault shows as cost and not as a wrong result. They are repeated far more often
 * than the other templates allow, so that a cost per round or per layer stands out.
 */
import { COST_LIMIT, type Context } from "../context.js";
import { OUTPUT_PORT } from "../events.js";
import { define, type Definition, type Template } from "./functions.js";
import { leaf } from "../leaves.js";
import { someSource } from "./reactive-rules.js";
import { call, conditional, lambda, letIn, match } from "../syntax.js";
import {
  arrow,
  INT,
  later,
  list,
  option,
  pair,
  signal,
  STRING,
  UNIT,
  type Type,
} from "../types.js";

const SLOT_ROUNDS = 1000;
const MOST_LAYERS = 12;
const EXTREME_LAYERS = 16;
const MOST_SYNCS = 40;
const SEEDS_PER_ROUND = 16;

/** Something to keep in a slot. Its change needs no new cell if the old value is unique. */
interface Element {
  readonly type: Type;
  readonly change: (old: string) => string;
  /** An `Int` that depends on every change. */
  readonly measure: (value: string) => string;
}

/** The first is the one that most needs its cell reused. */
function someElements(context: Context): Element[] {
  const record = pair(INT, context.newType(0));
  const bumped = (old: string): string => letIn("(count, kept)", old, "(count + 1, kept)");
  return [
    { type: record, change: bumped, measure: (value) => call("fst", value) },
    {
      type: option(INT),
      change: (old) =>
        match(old, [
          ["None", "Some(0)"],
          ["Some(count)", "Some(count + 1)"],
        ]),
      measure: (value) => call("option_default", "0", value),
    },
    {
      type: list(INT),
      change: (old) => call("list_map", "(add 1)", old),
      measure: (value) => call("list_sum", value),
    },
    {
      type: STRING,
      change: (old) => `(${old} + "a")`,
      measure: (value) => call("string_length", value),
    },
  ];
}

/** Only `entry` can afford to call it. */
function defineCostly(definition: Definition, context: Context): void {
  context.spend(COST_LIMIT);
  define(definition, context);
}

function slotUpdates(context: Context, isExtreme = false): void {
  const { chance, program } = context;
  const elements = someElements(context);
  const { type, change, measure } = isExtreme ? elements[0] : chance.pick(elements);
  const [name, helper] = [program.freshName("slots"), program.freshName("change")];
  const first = program.variable(type);
  program.declareFunction(helper, ["old"], arrow(type, type), change("old"));

  const index = chance.pick(["[0]", "[1]", "[i % 2]"]);
  const changed = chance.percent(50) ? change : (old: string): string => call(helper, old);
  const updated = chance.percent(50)
    ? call("array_set", "a", index, changed(`(a.${index})`))
    : letIn("old", call("array_get", "a", index), call("array_set", "a", index, changed("old")));
  const start = call("array_of_list", `[${first.name}, ${leaf(type, context)}]`);
  const repeated = chance.pick([
    `(loop a = ${start}, i = 0 in if i == ${SLOT_ROUNDS} then break a else next ${updated} (i + 1))`,
    letIn(
      "fun go a i",
      conditional(`i == ${SLOT_ROUNDS}`, "a", call("go", updated, "(i + 1)")),
      call("go", start, "0"),
    ),
  ]);
  const body = letIn("done", repeated, `${measure("(done.[0])")} + ${measure("(done.[1])")}`);
  defineCostly({ name, params: [first], result: INT, body }, context);
}

/** Each layer calls the one below in two places, so copying it for each continuation doubles. */
function continuationLayers(context: Context, isExtreme = false): void {
  const { chance, program } = context;
  let below = program.freshName("layer");
  program.declarations.push(`fun ${below} x k = k x`);
  const layers = isExtreme ? EXTREME_LAYERS : chance.between(3, MOST_LAYERS);
  chance.several(layers, layers, () => {
    const descend = (argument: string): string => {
      const result = `r ${chance.pick(["+", "-", "*"])} ${chance.pick(["x", "2", "3"])}`;
      return call(below, argument, `(fun r -> k (${result}))`);
    };
    const body = conditional("x % 2 == 0", descend("(x / 2)"), descend("(3 * x + 1)"));
    below = program.freshName("layer");
    program.declarations.push(`fun ${below} x k = ${body}`);
  });
  const [start, reached] = [program.variable(INT), program.variable(INT)];
  const result = context.newType(0);
  // A known number would let the optimiser choose one path through the layers.
  const unknown = `(${start.name} + random_int 2)`;
  const body = call(below, unknown, lambda([reached], leaf(result, context.with(reached))));
  defineCostly({ name: program.freshName("layers"), params: [start], result, body }, context);
}

/** Waits for the first of many sources, with the nest on the left, the right, or each in turn. */
function nestedSync(context: Context): void {
  const { chance, program } = context;
  const [count, source] = [program.variable(INT, "n"), program.variable(later(STRING))];
  const other = chance.pick(["never", "(wait keyboard)", "(wait console)", source.name]);
  const [left, right] = [call("sync", "nest", other), call("sync", other, "nest")];
  const deeper = chance.pick([left, right, conditional("i % 2 == 0", left, right)]);
  const either = match("ticked", [
    ["Left(a)", "a"],
    ["Right(b)", "b"],
    ["Both(a, _)", "a"],
  ]);
  const step = `(fun nest i -> (fun ticked -> ${either}) |> ${deeper})`;
  const nest = call("list_fold", step, source.name, call("list_range", "0", count.name));
  const [name, params] = [program.freshName("first_of"), [count, source]];
  const body = call("mk_sig", nest);
  defineCostly(
    { name, params, result: later(signal(STRING)), body, countLimit: MOST_SYNCS },
    context,
  );
}

/** Opens an output at every tick, which is constant or stops after a few updates. */
function finishingOutputs(context: Context): void {
  const { chance, program } = context;
  const label = program.variable(STRING);
  const source = someSource(context.atDepth(1));
  const updates = call("scan", "(fun seen _ -> seen + 1)", "0", '(init_signal console "")');
  const counted = call("stop", `(lt ${chance.between(0, 3)})`, updates);
  const lines = chance.pick([
    call("const", label.name),
    call("map", `(fun seen -> ${label.name} + string_of_int seen)`, counted),
    `(${label.name} :: (const |> wait console))`,
  ]);
  const output = chance.percent(70) ? "console_out_signal" : `port_out_signal ${OUTPUT_PORT}`;
  const body = `() :: map_l (fun _ -> ${output} ${lines}) (mk_sig ${source.text})`;
  const name = program.freshName("outputs");
  defineCostly({ name, params: [label], result: signal(UNIT), body }, context);
}

/** Chance seldom gives these shapes at their most telling, so some seeds in each round are sure to. */
export function declareExtremeShape(seed: number, context: Context): void {
  const turn = seed % SEEDS_PER_ROUND;
  if (turn === 3) slotUpdates(context, true);
  if (turn === 6) continuationLayers(context, true);
}

export const GROWTH_TEMPLATES: readonly Template[] = [
  { construct: "slot updated in a loop", weight: 2, declare: slotUpdates },
  { construct: "layers of continuations", weight: 1, declare: continuationLayers },
];

export const REACTIVE_GROWTH_TEMPLATES: readonly Template[] = [
  { construct: "deeply nested sync", weight: 1, declare: nestedSync },
  { construct: "outputs that finish", weight: 1, declare: finishingOutputs },
];
