/**
 * A loop that counts and puts each item in front of those so far makes its list from last to first.
 * If nothing shows the order of its rounds, a function that counts the other way makes the same list
 * from first to last, which is the order that a reader wants.
 */
import { Builder, intLiteral, ownedFunction, returning, sameAtom } from "../../ir/build.js";
import type { Atom, Block, IrFunction, Terminator, Variable } from "../../ir/ir.js";
import { mapBlocks, mapExprAtoms, substitute } from "../../ir/rewrite.js";
import { type LetOf, blocksInside, countUses, isLetOf, someNode } from "../../ir/walk.js";
import { type Counter, LoopFacts } from "../arrays/counted-loops.js";
import { type Loop, leavingBlocks, variablesBoundIn } from "../arrays/loop-exits.js";
import { type Conducts, isIdle } from "./conduct.js";
import { type AddPart, freeVariables } from "./loop-functions.js";
import { isSmallLiteral } from "./progress.js";

const ONE = intLiteral(1);

interface BackwardBuilder {
  readonly loop: Loop;
  readonly counter: Counter;
  /** The loop stops when its counter equals the limit, not when it has passed it. */
  readonly testsEquality: boolean;
  readonly list: Variable;
  /** What runs once the list is made. */
  readonly exit: Block;
}

/** The cell that the end of a round puts in front of the list. */
function cellAddedBy({ instructions, end }: Block, list: Variable): LetOf<"construct"> | undefined {
  return instructions.find(
    (each): each is LetOf<"construct"> =>
      isLetOf(each, "construct") &&
      each.value.shape.kind === "data" &&
      each.value.args.includes(list) &&
      end.kind === "jump" &&
      end.args.includes(each.targets[0]),
  );
}

/** Whether each round only hands the list on, with one more cell or as it is. */
function onlyExtends({ loop, counter, list }: BackwardBuilder): boolean {
  const uses = countUses(counter.round);
  const ends = leavingBlocks(counter.round);
  const cells = ends.map((block) => cellAddedBy(block, list)?.targets[0]);
  const handsOn = ({ end }: Block, index: number): boolean =>
    end.kind === "jump" &&
    end.label === loop.label &&
    end.args[loop.label.params.indexOf(list)] === (cells[index] ?? list);
  const added = cells.filter((cell) => cell !== undefined);
  if (!ends.every(handsOn) || uses.get(list) !== ends.length) return false;
  if (added.length === 0 || added.some((cell) => uses.get(cell) !== 1)) return false;
  // A counter that may reach the end of `Int` never stops, which shows unless memory runs out.
  return !counter.reachesLimit || isSmallLiteral(counter.limit) || added.length === ends.length;
}

function asBackwardBuilder(loop: Loop, conducts: Conducts): BackwardBuilder | undefined {
  const { label, body } = loop;
  const list = label.params.find(({ repr }) => repr === "ref");
  if (!list || label.params.length !== 2 || body.end.kind !== "switch") return undefined;
  const facts = new LoopFacts(loop);
  const counter = facts.findCounter();
  if (!counter || !sameAtom(counter.step, ONE)) return undefined;
  const exit = blocksInside(body.end).find((branch) => branch !== counter.round)!;
  const test = facts.operationOf(body.end.subject, "int_eq", "int_lt", "int_le");
  if (body.instructions.length !== (test ? 1 : 0)) return undefined;
  const head = [...variablesBoundIn({ ...body, end: returning(list, loop.place) })];
  const [exitUses, roundUses] = [exit, counter.round].map(countUses);
  if (
    exitUses.has(counter.variable) ||
    head.some((each) => exitUses.has(each) || roundUses.has(each))
  ) {
    return undefined;
  }
  if (!isIdle(conducts.ofBlock(counter.round))) return undefined;
  const builder = { loop, counter, testsEquality: !test || test.name === "int_eq", list, exit };
  return onlyExtends(builder) ? builder : undefined;
}

/**
 * Its parameters are the count of the item before, the count of the last item, the list that follows
 * the items, and `free`.
 */
function forwardFunction(
  { loop, counter, testsEquality, list }: BackwardBuilder,
  free: readonly Variable[],
  like: IrFunction,
  out: Builder,
): IrFunction {
  const { place } = loop;
  const [previous, last] = ["previous", "last"].map((name) => out.variable(name, "int"));
  const params = [previous, last, list, ...free];
  const recursion = { callee: like.name, args: params.with(0, counter.variable) };
  const round = mapBlocks(counter.round, (block) => {
    if (block.end.kind !== "jump" || block.end.label !== loop.label) return block;
    const cell = cellAddedBy(block, list);
    return out.block((): Terminator => {
      for (const each of block.instructions) if (each !== cell) out.emit(each);
      if (!cell) return { kind: "tailCall", ...recursion, place };
      const rest = out.bindCopyOf(list, { kind: "call", ...recursion }, place);
      out.emit({
        ...cell,
        value: mapExprAtoms(cell.value, (atom) => (atom === list ? rest : atom)),
      });
      return returning(cell.targets[0], place);
    });
  });
  const body = out.block(() => {
    const compared = counter.rises ? [previous, last] : [last, previous];
    const isDone = out.primitive(testsEquality ? "int_eq" : "int_le", compared, place, "test");
    const next = (): Terminator => {
      const name = counter.rises ? "int_sub" : "int_add";
      const value = { kind: "primitive", name, args: [previous, ONE] } as const;
      out.emit({ kind: "let", targets: [counter.variable], value, place });
      return out.splice(round);
    };
    return out.branch(isDone, place, () => returning(list, place), next);
  });
  return ownedFunction({ ...like, params, results: ["ref"], place }, body);
}

/** The body with a call in place of each such loop. */
export function buildForwards(fn: IrFunction, conducts: Conducts, addPart: AddPart): Block {
  if (!someNode(fn.body, (node) => node.kind === "loop")) return fn.body;
  const out = Builder.extending(fn);
  return mapBlocks(fn.body, (block) => {
    const builder = block.end.kind === "loop" && asBackwardBuilder(block.end, conducts);
    if (!builder) return block;
    const { loop, counter, list, exit } = builder;
    const { params } = loop.label;
    const free = freeVariables(counter.round).filter((each) => !params.includes(each));
    const callee = addPart("forwards", (like) => forwardFunction(builder, free, like, out));
    const initial = (param: Variable): Atom => loop.args[params.indexOf(param)];
    return out.block(() => {
      out.splice(block);
      const beyond = counter.rises ? "int_add" : "int_sub";
      const previous = counter.reachesLimit
        ? out.primitive(beyond, [counter.limit, ONE], loop.place, "previous")
        : counter.limit;
      const args = [previous, initial(counter.variable), initial(list), ...free];
      const made = out.bindCopyOf(list, { kind: "call", callee, args }, loop.place);
      return out.splice(substitute(exit, (atom) => (atom === list ? made : atom)));
    });
  });
}
