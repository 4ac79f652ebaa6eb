/** Simplifies functions one at a time, until the passes within a function find no more to do. */
import { removeUnreachableFunctions, surveyOf } from "../ir/analysis/call-graph.js";
import { removeDeadCode } from "../ir/dead-code.js";
import type { Block, IrFunction, Program } from "../ir/ir.js";
import { hasLabels } from "../ir/analysis/labels.js";
import { mapBlocks, withBody } from "../ir/rewrite.js";
import { Library } from "./simplify/library.js";
import { simplifyFunction } from "./simplify/simplifier.js";
import { sinkAllocations } from "./sink.js";
import type { SimplifierRule, Switches } from "./switches.js";
import { threadJumps } from "./thread-jumps.js";
import { unboxJoins } from "./unbox-joins.js";

const MAX_ROUNDS = 6;

/** Each gives the same body if it finds nothing to do, and else needs the simplifier next. */
const LOCAL_PASSES: readonly [SimplifierRule, (fn: IrFunction) => Block][] = [
  ["known-case", threadJumps],
  ["unbox", unboxJoins],
  ["sink", sinkAllocations],
];

/** The bodies that came out of `tidyFunction`. */
const tidied = new WeakSet<Block>();

/** A call whose results are returned at once is a tail call. */
function restoreTailCalls(fn: IrFunction): Block {
  return mapBlocks(fn.body, (block) => {
    const { instructions, end } = block;
    const last = instructions.at(-1);
    if (last?.kind !== "let" || end.kind !== "return") return block;
    const { targets, value, place } = last;
    const isReturned =
      targets.length === end.values.length &&
      targets.every((each, index) => each === end.values[index]);
    if (!isReturned) return block;
    if (value.kind === "apply") {
      return {
        instructions: instructions.slice(0, -1),
        end: { ...value, kind: "tailApply", place },
      };
    }
    if (value.kind !== "call" || (targets.length > 1 && value.callee !== fn.name)) return block;
    return { instructions: instructions.slice(0, -1), end: { ...value, kind: "tailCall", place } };
  });
}

function afterLocalPass(fn: IrFunction, switches: Switches): IrFunction | undefined {
  if (fn.body.end.kind !== "case" && fn.body.end.kind !== "switch" && !hasLabels(fn)) {
    return undefined;
  }
  for (const [name, pass] of LOCAL_PASSES) {
    const body = switches.has(name) ? pass(fn) : fn.body;
    if (body !== fn.body) return withBody(fn, body);
  }
  return undefined;
}

export function tidyFunction(
  original: IrFunction,
  library: Library,
  switches: Switches,
): IrFunction {
  if (original.lineage.isSealed) return original;
  let fn = original;
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    fn = simplifyFunction(fn, library, switches);
    fn = withBody(fn, removeDeadCode(fn.body));
    const changed = round < MAX_ROUNDS ? afterLocalPass(fn, switches) : undefined;
    // The join points that the first round made or left are worth a second look.
    if (!changed && (round > 1 || !hasLabels(fn))) break;
    fn = changed ?? fn;
  }
  fn = withBody(fn, restoreTailCalls(fn));
  tidied.add(fn.body);
  return fn;
}

/** Drops the globals that nothing reads and whose initialisers do nothing. */
function removeUnusedGlobals(program: Program, library: Library): Program {
  const read = new Set(program.functions.flatMap((fn) => surveyOf(fn).globals));
  const globals = program.globals.filter(
    ({ name }) => read.has(name) || !library.valueOfGlobal(name),
  );
  return { ...program, globals };
}

export function tidyProgram(untrimmed: Program, switches: Switches, ceiling: number): Program {
  const library = new Library(removeUnreachableFunctions(untrimmed), ceiling);
  for (const name of library.order) {
    const fn = library.get(name);
    if (!tidied.has(fn.body) || library.hasCallWorthInlining(fn)) {
      library.set(tidyFunction(fn, library, switches));
    }
  }
  return removeUnreachableFunctions(removeUnusedGlobals(library.toProgram(), library));
}
