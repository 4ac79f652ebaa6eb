/**
 * The rules for arrays. A type does not tell an array's shape, so a rule that needs the rank
 * matches on it. Reads of the array then stand in scope as if they were variables.
 */
import { ROUNDS, type Context, type Rule } from "../context.js";
import { leaf } from "../leaves.js";
import { call, conditional, lambda, letIn, match, namesOf, type Arm } from "../syntax.js";
import type { Variable } from "../syntax.js";
import { array, BOOL, INT, isScalar, list, sameType, type Type } from "../types.js";

/** An array in scope whose rank has been matched. */
interface Subject {
  readonly name: string;
  readonly element: Type;
  readonly extents: readonly string[];
}

function vector(items: readonly (string | number)[]): string {
  return `[${items.join(", ")}]`;
}

function smallShape({ chance }: Context): number[] {
  const rank = chance.pick([0, 1, 1, 1, 1, 2, 2, 2, 3]);
  return Array.from({ length: rank }, () => (chance.percent(6) ? 0 : chance.between(1, 3)));
}

/** Now and then one too many, where errors are wanted. */
function risky(limit: string | number, { chance, program }: Context): string {
  return program.mayFail && chance.percent(10) ? `(${limit} + 1)` : `${limit}`;
}

type Body = (index: readonly string[], context: Context) => string;

/** Parts that are apart and inside the extents: the first axis is split at 1. */
function parts(extents: readonly (string | number)[], context: Context, body: Body): string {
  const { chance, program } = context;
  const [first, ...others] = extents;
  const all = [0, risky(first, context)];
  const [head, rest] = [
    [0, risky(call("min", "1", `${first}`), context)],
    [1, first],
  ];
  const ranges =
    extents.length === 0 ? [all] : chance.pick([[all], [all], [rest], [head, rest], [rest, head]]);
  const part = ([from, to]: readonly (string | number)[]): string => {
    const index = extents.map(() => program.variable(INT, "i"));
    const lower = [from, ...others.map(() => chance.pick([0, 0, 0, 1]))].slice(0, extents.length);
    const upper = [to, ...others].slice(0, extents.length);
    const value = body(namesOf(index), context.with(...index).repeated(ROUNDS));
    return `${vector(lower)} <= ${vector(namesOf(index))} < ${vector(upper)} -> ${value}`;
  };
  return `with { ${ranges.map(part).join("; ")} }`;
}

/** The element at an index, and sometimes a neighbour, which rules out overwriting the array. */
function readsAt(subject: Subject, index: readonly string[], context: Context): Variable[] {
  const { name, element: type, extents } = subject;
  const mirrored = index.map((item, axis) => `${extents[axis]} - 1 - ${item}`);
  const indices = context.chance.percent(30) ? [index, mirrored] : [index];
  return indices.map((each) => ({ name: `(${name}.${vector(each)})`, type }));
}

function elementFrom(subject: Subject): Body {
  return (index, context) =>
    context.with(...readsAt(subject, index, context)).expression(subject.element);
}

/** `write` is given the array at rank 1 or 2, and not empty. Other arrays give `otherwise`. */
function onRank(
  name: string,
  element: Type,
  context: Context,
  write: (subject: Subject) => string,
  otherwise: string,
): string {
  const ranks = context.chance.pick([[1], [1], [2], [1, 2]]);
  const arms = ranks.map((rank): Arm => {
    const extents = Array.from({ length: rank }, () => context.program.freshName("n"));
    const isInhabited = extents.map((extent) => `${extent} > 0`).join(" && ");
    return [
      vector(extents),
      conditional(isInhabited, write({ name, element, extents }), otherwise),
    ];
  });
  return match(call("shape", name), [...arms, ["_", otherwise]]);
}

function someIndex({ extents }: Subject, context: Context): string[] {
  return extents.map((extent) => `${context.chance.between(0, 5)} % ${risky(extent, context)}`);
}

type Change = (subject: Subject, context: Context) => string;

const set: Change = (subject, context) => {
  const index = someIndex(subject, context);
  return call("array_set", subject.name, vector(index), elementFrom(subject)(index, context));
};

const swap: Change = (subject, context) => {
  const [first, second] = [someIndex(subject, context), someIndex(subject, context)].map(vector);
  const read = (index: string): string => call("array_get", subject.name, index);
  return call(
    "array_set",
    call("array_set", subject.name, first, read(second)),
    second,
    read(first),
  );
};

const modarray: Change = (subject, context) =>
  `(${parts(subject.extents, context, elementFrom(subject))} modarray ${subject.name})`;

const genarrayOver: Change = (subject, context) => {
  const written = parts(subject.extents, context, elementFrom(subject));
  return `(${written} genarray ${call("shape", subject.name)} ${leaf(subject.element, context)})`;
};

/** Also reads a new array, whose memory may serve for the result if the subject is shared. */
const withSecondArray: Change = (subject, context) => {
  const { chance, program } = context;
  const second = { ...subject, name: program.freshName("a") };
  const [shape, filler] = [call("shape", subject.name), leaf(subject.element, context)];
  const written = parts(subject.extents, context, (index, inner) =>
    conditional(
      leaf(BOOL, inner),
      elementFrom(subject)(index, inner.atDepth(0)),
      elementFrom(second)(index, inner),
    ),
  );
  const operation = chance.percent(70) ? `modarray ${subject.name}` : `genarray ${shape} ${filler}`;
  return letIn(second.name, call("array_make", shape, filler), `${written} ${operation}`);
};

/** Only a scalar is computed from what earlier rounds wrote, since nothing else stays small. */
const setInLoop: Change = (subject, context) => {
  const { chance, program } = context;
  const [counter, state] = [program.freshName("i"), program.freshName("a")];
  const last = subject.extents.at(-1)!;
  const index = [...someIndex(subject, context).slice(0, -1), counter];
  const source = isScalar(subject.element) ? { ...subject, name: state } : subject;
  const value = elementFrom(source)(
    index,
    context.with({ name: counter, type: INT }).repeated(ROUNDS),
  );
  const [start, isOver, step] = chance.pick([
    ["0", `${counter} == ${risky(last, context)}`, "+ 1"],
    ["0", `${counter} >= ${risky(last, context)}`, "+ 2"],
    [`${risky(last, context)} - 1`, `${counter} < 0`, "- 1"],
  ]);
  const next = `next (${counter} ${step}) ${call("array_set", state, vector(index), value)}`;
  const round = `if ${isOver} then break ${state} else ${next}`;
  return `(loop ${counter} = ${start}, ${state} = ${subject.name} in ${round})`;
};

/** Replaces an element that is itself an array with a changed version of it. */
const setInside: Change = (subject, context) => {
  if (subject.element.name !== "Array") return set(subject, context);
  const index = vector(someIndex(subject, context));
  const inner = context.program.variable(subject.element);
  const changed = letIn(
    inner.name,
    call("array_get", subject.name, index),
    changedArray(inner, context),
  );
  return call("array_set", subject.name, index, changed);
};

/** A version of the array that has its shape. */
export function changedArray({ name, type }: Variable, context: Context): string {
  const loops = [modarray, modarray, genarrayOver, withSecondArray, setInLoop];
  const affordable = context.canAffordLoop() ? loops : [];
  const change = context.chance.pick([set, swap, setInside, ...affordable]);
  return onRank(name, type.args[0], context, (subject) => change(subject, context), name);
}

/** Binds an array to a name that nothing else uses, so that it may well be unique. */
function withArray(type: Type, context: Context, use: (variable: Variable) => string): string {
  const variable = context.program.variable(type, "a");
  return letIn(variable.name, context.expression(type), use(variable));
}

function genarray({ args: [element] }: Type, context: Context): string {
  const shape = smallShape(context);
  const written = parts(shape, context, (_, inner) => inner.expression(element));
  return `(${written} genarray ${vector(shape)} ${leaf(element, context)})`;
}

function genblocks({ args: [element] }: Type, context: Context): string {
  const [shape, extent] = [smallShape(context).slice(0, 1), context.chance.between(0, 3)];
  const uniform = (inner: Context): string =>
    call("array_make", vector([risky(extent, inner)]), leaf(element, inner));
  const block: Body = (_, inner) => {
    if (inner.chance.percent(30)) return uniform(inner);
    const written = parts([extent], inner, (_, innermost) => innermost.expression(element));
    const made = `(${written} genarray ${vector([extent])} ${leaf(element, inner)})`;
    return inner.chance.percent(30) ? call("fst", `(${made}, ())`) : made;
  };
  return `(${parts(shape, context, block)} genblocks ${vector(shape)} ${uniform(context)})`;
}

/** A with-loop that is written for any rank. */
function anyRank(type: Type, context: Context): string {
  return withArray(type, context, ({ name }) => {
    const index = context.program.variable(list(INT), "iv");
    const read = { name: call("array_get", name, index.name), type: type.args[0] };
    const value = context.with(index, read).repeated(ROUNDS).expression(read.type);
    const lower = call(
      "list_map",
      `(fun _ -> ${context.chance.pick([0, 0, 1])})`,
      call("shape", name),
    );
    return `(with { ${lower} <= ${index.name} < shape ${name} -> ${value} } modarray ${name})`;
  });
}

function read(type: Type, context: Context): string | undefined {
  const source = context.pickVariable((each) => sameType(each, array(type)));
  if (source === undefined) return undefined;
  const element = (subject: Subject): string =>
    `(${subject.name}.${vector(someIndex(subject, context))})`;
  return onRank(source.name, type, context, element, leaf(type, context));
}

function fold(type: Type, context: Context): string | undefined {
  if (!isScalar(type)) return undefined;
  const { program } = context;
  const [total, item] = [program.variable(type), program.variable(context.someTypeInside("Array"))];
  const folder = lambda([total, item], context.with(total, item).repeated(ROUNDS).expression(type));
  const initial = leaf(type, context);
  const over = (subject: Subject): string =>
    `(${parts(subject.extents, context, elementFrom(subject))} fold ${folder} ${initial})`;
  return withArray(array(item.type), context, ({ name }) =>
    onRank(name, item.type, context, over, initial),
  );
}

function reshape(type: Type, context: Context): string {
  return withArray(type, context, ({ name }) => {
    const length = risky(call("list_length", call("array_to_list", name)), context);
    return call("reshape", vector(context.chance.pick([[length], [1, length], [length, 1]])), name);
  });
}

function repeating(write: Rule["write"]): Rule["write"] {
  return (type, context) => (context.canAffordLoop() ? write(type, context) : undefined);
}

export const ARRAY_RULES: readonly Rule[] = [
  {
    construct: "array update",
    weight: 90,
    only: "Array",
    write: (type, context) => withArray(type, context, (each) => changedArray(each, context)),
  },
  { construct: "genarray", weight: 25, only: "Array", write: repeating(genarray) },
  { construct: "genblocks", weight: 12, only: "Array", write: repeating(genblocks) },
  { construct: "with-loop of any rank", weight: 10, only: "Array", write: repeating(anyRank) },
  { construct: "reshape", weight: 6, only: "Array", write: reshape },
  { construct: "array element", weight: 15, write: read },
  { construct: "with-loop fold", weight: 2, write: repeating(fold) },
];
