/**
 * Recognises a fused `Later` that is a plain state machine: it reads heads and events, computes
 * without effect or failure, and gives a signal whose tail is the same machine on the same sources.
 */
import { isPure, removeDeadCode } from "../../ir/dead-code.js";
import type {
  Atom,
  Block,
  DataShape,
  Expr,
  FusedShape,
  Instruction,
  IrFunction,
  Shape,
  Terminator,
} from "../../ir/ir.js";
import { mapBlocks, mapInstructions, substitute } from "../../ir/rewrite.js";
import { type Node, countUses, definitionsIn, isLetOf, someNode } from "../../ir/walk.js";
import { type Definitions, definitionOf, knownData } from "../known-values.js";

/** What a step reads of its cell: a field, or the head or the tick of the source in that field. */
export type Input = { readonly index: number } & (
  | { readonly kind: "field" }
  | { readonly kind: "tick" }
  | { readonly kind: "head"; readonly shape: Shape }
);

export interface SignalStep {
  /** Returns the new head, then the new values of the fields that follow the sources. */
  readonly body: Block;
  readonly inputs: ReadonlyMap<Atom, Input>;
  /** The sources that it asks or advances. It is a machine only where these are bare channels. */
  readonly channels: readonly number[];
  /** Which of the fields after the sources always gets the new head, as that of `scan` does. */
  readonly headField: number | undefined;
  /** For the head and then each of those fields: its shape, if it is always a new flat tuple. */
  readonly tuples: readonly (DataShape | undefined)[];
}

/** The `Later` value that is asked whether it ticked, or advanced. */
function laterUsedBy(value: Expr): Atom | undefined {
  if (value.kind !== "primitive") return undefined;
  return value.name === "later_ticked" || value.name === "later_advance"
    ? value.args[0]
    : undefined;
}

function isPlain(node: Node): boolean {
  if (node.kind === "let") return isPure(node.value) || laterUsedBy(node.value) !== undefined;
  return ["join", "jump", "switch", "case", "return"].includes(node.kind);
}

/** A channel need not be consumed to give its event. */
function readingChannel(each: Instruction): Instruction {
  if (!isLetOf(each, "primitive") || each.value.name !== "later_advance") return each;
  return { ...each, value: { ...each.value, name: "channel_value" } };
}

/** The shape of a tuple or record without references, if each of the values is built with it. */
function flatTupleOf(values: readonly Atom[], definitions: Definitions): DataShape | undefined {
  const shapes = values.map((value) => knownData(value, definitions)?.shape);
  const [shape] = shapes;
  const isFlat = shape?.alone && shape.fields.length > 0 && !shape.fields.includes("ref");
  return isFlat && shapes.every((each) => each === shape) ? shape : undefined;
}

function inputsOf(
  definitions: ReadonlyMap<Atom, Expr>,
  later: Atom,
  shape: FusedShape,
): Map<Atom, Input> {
  const inputs = new Map<Atom, Input>();
  const sourceIn = (atom: Atom): number | undefined => {
    const input = inputs.get(atom);
    return input?.kind === "field" && input.index < shape.sources ? input.index : undefined;
  };
  for (const [variable, value] of definitions) {
    if (value.kind === "project" && value.cell === later) {
      inputs.set(variable, { kind: "field", index: value.index });
    } else if (value.kind === "project") {
      const index = sourceIn(value.cell);
      if (index !== undefined) inputs.set(variable, { kind: "head", index, shape: value.shape });
    } else if (value.kind === "primitive" && value.name === "signal_updated") {
      const index = sourceIn(value.args[0]);
      if (index !== undefined) inputs.set(variable, { kind: "tick", index });
    }
  }
  return inputs;
}

/** Nothing if the shape's advance function is not such a machine. */
export function stepOf(shape: FusedShape, advance: IrFunction): SignalStep | undefined {
  if (someNode(advance.body, (node) => !isPlain(node))) return undefined;
  const [later] = advance.params;
  const definitions = definitionsIn(advance.body);
  const inputs = inputsOf(definitions, later, shape);
  const isSource = (atom: Atom, index: number): boolean =>
    inputs.get(atom)?.kind === "field" && inputs.get(atom)?.index === index;

  let isSteady = true;
  const results: Atom[][] = [];
  const withResults = (end: Terminator): Terminator => {
    if (end.kind !== "return") return end;
    const signal = definitionOf(end.values[0], definitions);
    if (signal?.kind === "construct" && signal.shape.kind === "signal") {
      const tail = definitionOf(signal.args[1], definitions);
      const isSame = tail?.kind === "construct" && tail.shape === shape;
      if (isSame && tail.args.slice(0, shape.sources).every(isSource)) {
        const values = [signal.args[0], ...tail.args.slice(shape.sources)];
        results.push(values);
        return { ...end, values };
      }
    }
    isSteady = false;
    return end;
  };
  const body = removeDeadCode(
    mapBlocks(advance.body, ({ instructions, end }) => ({
      instructions: instructions.filter(
        (each) => each.kind !== "let" || !inputs.has(each.targets[0]),
      ),
      end: withResults(end),
    })),
  );
  const sourceIn = (atom: Atom): number[] => {
    const input = inputs.get(atom);
    return input?.kind === "field" && input.index < shape.sources ? [input.index] : [];
  };
  const asked = [...definitionsIn(body).values()].flatMap((value) => laterUsedBy(value) ?? []);
  const channels = asked.flatMap(sourceIn);
  if (channels.length !== asked.length) return undefined;
  // A signal may be merged away, so only its head and its tick may be used.
  const needsCell = [...countUses(body).keys()].some((variable) => {
    return variable === later || sourceIn(variable).some((index) => !channels.includes(index));
  });
  const makesSignal = someNode(body, (node) => {
    return (
      node.kind === "let" && node.value.kind === "construct" && node.value.shape.kind === "signal"
    );
  });
  if (!isSteady || needsCell || makesSignal) return undefined;
  const columns = results[0].map((_, index) => results.map((values) => values[index]));
  const [heads, ...fields] = columns;
  const headField = fields.findIndex((field) => field.every((each, way) => each === heads[way]));
  return {
    body: mapInstructions(body, readingChannel),
    inputs,
    channels,
    headField: headField < 0 ? undefined : headField,
    tuples: columns.map((values) => flatTupleOf(values, definitions)),
  };
}

/** The step's body, with its inputs in place and each of its returns replaced. */
export function instantiate(
  { body, inputs }: SignalStep,
  read: (input: Input) => Atom,
  give: (values: readonly Atom[]) => Terminator,
): Block {
  const atoms = new Map([...inputs].map(([variable, input]) => [variable, read(input)]));
  const filled = substitute(body, (atom) => atoms.get(atom) ?? atom);
  return mapBlocks(filled, ({ instructions, end }) => ({
    instructions,
    end: end.kind === "return" ? give(end.values) : end,
  }));
}
