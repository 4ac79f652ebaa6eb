/** Simplifies functions one at a time, until the passes within a function find no more to do. */
import { removeUnreachableFunctions } from "../ir/call-graph.js";
import { removeDeadCode } from "../ir/dead-code.js";
import type { Block, IrFunction, Program } from "../ir/ir.js";
import { mapBlocks } from "../ir/rewrite.js";
import { forEachNode, isLetOf, someNode } from "../ir/walk.js";
import { Library } from "./simplify/library.js";
import { simplifyFunction } from "./simplify/simplifier.js";
import { sinkAllocations } from "./sink.js";
import type { Optimisation, Switches } from "./switches.js";
import { threadJumps } from "./thread-jumps.js";
import { unboxJoins } from "./unbox-joins.js";

const MAX_ROUNDS = 6;

const LOCAL_PASSES: readonly [Optimisation, (fn: IrFunction) => Block][] = [
  ["known-case", threadJumps],
  ["unbox", unboxJoins],
  ["sink", sinkAllocations],
];

/** A call whose results are returned at once is a tail call. */
function restoreTailCalls(fn: IrFunction): Block {
  return mapBlocks(fn.body, (block) => {
    const { instructions, end } = block;
    const last = instructions.at(-1);
    if (last?.kind !== "let" || end.kind !== "return") return block;
    const { targets, value, place } = last;
    if (
      targets.length !== end.values.length ||
      targets.some((each, index) => each !== end.values[index])
    )
      return block;
    const before = instructions.slice(0, -1);
    if (value.kind === "apply")
      return { instructions: before, end: { ...value, kind: "tailApply", place } };
    if (value.kind !== "call" || (targets.length > 1 && value.callee !== fn.name)) return block;
    return { instructions: before, end: { ...value, kind: "tailCall", place } };
  });
}

export function tidyFunction(
  original: IrFunction,
  library: Library,
  switches: Switches,
): IrFunction {
  let fn = original;
  for (let round = 1; ; round++) {
    fn = simplifyFunction(fn, library, switches);
    fn = { ...fn, body: removeDeadCode(fn.body) };
    const settled = fn;
    for (const [name, pass] of round < MAX_ROUNDS ? LOCAL_PASSES : []) {
      if (fn === settled && switches.has(name)) fn = withBody(fn, pass(fn));
    }
    if (fn === settled && (round > 1 || isStraight(fn.body)))
      return { ...fn, body: restoreTailCalls(fn) };
  }
}

function withBody(fn: IrFunction, body: Block): IrFunction {
  return body === fn.body ? fn : { ...fn, body };
}

/** A join point may have lost jumps in one round that the next can make use of. */
function isStraight(body: Block): boolean {
  return !someNode(body, (node) => node.kind === "join");
}

/** Drops the globals that nothing reads and whose initialisers do nothing. */
function removeUnusedGlobals(program: Program, library: Library): Program {
  const read = new Set<string>();
  for (const fn of program.functions) {
    forEachNode(fn.body, (node) => {
      if (isLetOf(node, "global")) read.add(node.value.name);
    });
  }
  const globals = program.globals.filter(
    ({ name }) => read.has(name) || !library.valueOfGlobal(name),
  );
  return { ...program, globals };
}

export function tidyProgram(program: Program, switches: Switches): Program {
  const library = new Library(program);
  for (const name of library.order) library.set(tidyFunction(library.get(name), library, switches));
  return removeUnreachableFunctions(removeUnusedGlobals(library.toProgram(), library));
}
