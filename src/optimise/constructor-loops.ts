/**
 * Tail recursion modulo constructors. Where a function returns its own result inside a constructor,
 * it builds the constructor first, with that field unset, and loops to fill it in.
 */
import { Builder, UNSET, jump, returning } from "../ir/build.js";
import { surveyOf } from "../ir/analysis/call-graph.js";
import { isPure } from "../ir/dead-code.js";
import { eventLoopReach } from "../ir/analysis/event-loop.js";
import type {
  Block,
  Instruction,
  IrFunction,
  Label,
  Program,
  Terminator,
  Variable,
} from "../ir/ir.js";
import { mapBlocks } from "../ir/rewrite.js";
import { TailCalls } from "../ir/analysis/tail-calls.js";
import {
  type LetOf,
  blocksInside,
  countUses,
  forEachNode,
  isLetOf,
  operandsOf,
} from "../ir/walk.js";
import { type Changing, changingBetweenRounds } from "./tail-recursion.js";

/** The end of a block: a call of the function itself, then the constructors around its result. */
interface Site {
  /** The other instructions of the block, which can all run before the call. */
  readonly before: readonly Instruction[];
  readonly call: LetOf<"call">;
  /** The outermost first, each with the field that the next one, or the call, goes in. */
  readonly around: readonly {
    readonly built: LetOf<"construct" | "reuse">;
    readonly index: number;
  }[];
}

/** A signal takes its place in the list as it is made, so it stays where it is. */
function canRunEarlier(instruction: Instruction): boolean {
  if (isLetOf(instruction, "reuse")) return true;
  if (instruction.kind !== "let" || !isPure(instruction.value)) return false;
  return !("shape" in instruction.value) || instruction.value.shape.kind !== "signal";
}

function siteOf(
  { instructions, end }: Block,
  name: string,
  uses: ReadonlyMap<Variable, number>,
): Site | undefined {
  const start = instructions.findLastIndex((instruction) => !canRunEarlier(instruction));
  const call = instructions[start] as Instruction | undefined;
  if (end.kind !== "return" || !call || !isLetOf(call, "call") || call.value.callee !== name) {
    return undefined;
  }

  const before = instructions.slice(0, start);
  const around: Site["around"][number][] = [];
  let [inner] = call.targets;
  for (const instruction of instructions.slice(start + 1)) {
    if (!operandsOf(instruction).includes(inner)) {
      before.push(instruction);
      continue;
    }
    const isBuilt = isLetOf(instruction, "construct") || isLetOf(instruction, "reuse");
    if (!isBuilt || instruction.value.shape.kind !== "data") return undefined;
    if (uses.get(inner) !== 1) return undefined;
    const index = instruction.value.args.indexOf(inner);
    around.unshift({ built: instruction, index });
    [inner] = instruction.targets;
  }
  return around.length > 0 && end.values[0] === inner ? { before, call, around } : undefined;
}

function findSites(fn: IrFunction): Site[] {
  if (!surveyOf(fn).callees.includes(fn.name)) return [];
  const uses = countUses(fn.body);
  const blocks = [fn.body];
  forEachNode(fn.body, (node) => blocks.push(...blocksInside(node)));
  return blocks.flatMap((block) => siteOf(block, fn.name, uses) ?? []);
}

export function callsUnderConstructors(fn: IrFunction): Set<Instruction> {
  return new Set(findSites(fn).map((site) => site.call));
}

class LoopWriter {
  private readonly out: Builder;
  private readonly hole: Variable;
  private readonly label: Label;
  /** The other parameters stay outside the loop. */
  private readonly changing: Changing;

  constructor(
    private readonly fn: IrFunction,
    sites: readonly Site[],
  ) {
    const rounds = sites.map((site) => site.call.value.args);
    this.changing = changingBetweenRounds(fn, rounds);
    this.out = Builder.extending(fn);
    this.hole = this.out.variable("hole", "hole");
    this.label = this.out.label([this.hole, ...this.changing(fn.params)]);
  }

  write(): IrFunction {
    const { fn, out, label } = this;
    const { place } = fn;
    const uses = countUses(fn.body);
    const params = fn.params.map((param) =>
      label.params.includes(param) ? out.copyOf(param) : param,
    );
    const round = mapBlocks(fn.body, (block) => {
      const site = siteOf(block, fn.name, uses);
      return out.block(() => (site ? this.link(site) : this.close(out.splice(block))));
    });
    const body = out.block(() => {
      const first = out.bind("hole", "hole", { kind: "holeOpen" }, place);
      return { kind: "loop", label, args: [first, ...this.changing(params)], body: round, place };
    });
    return { ...fn, params, body };
  }

  private link({ before, call, around }: Site): Terminator {
    const { out } = this;
    let { hole } = this;
    before.forEach((instruction) => out.emit(instruction));
    for (const { built, index } of around) {
      const { shape, args } = built.value;
      if (shape.kind !== "data") throw new Error("only data has holes");
      out.emit({ ...built, value: { ...built.value, args: args.with(index, UNSET) } });
      hole = out.bind(
        "hole",
        "hole",
        { kind: "holeLink", hole, cell: built.targets[0], shape, index },
        built.place,
      );
    }
    return jump(this.label, [hole, ...this.changing(call.value.args)], call.place);
  }

  private close(end: Terminator): Terminator {
    const { out, hole } = this;
    const { place } = end;
    if (end.kind === "tailCall" && end.callee === this.fn.name) {
      return jump(this.label, [hole, ...this.changing(end.args)], place);
    }
    if (end.kind !== "return" && end.kind !== "tailCall") return end;
    const value =
      end.kind === "return"
        ? end.values[0]
        : out.bind("last", "ref", { kind: "call", callee: end.callee, args: end.args }, place);
    return returning(out.bind("whole", "ref", { kind: "holeClose", hole, value }, place), place);
  }
}

export function loopUnderConstructors(program: Program): Program {
  const tailCalls = new TailCalls(program);
  const loop = eventLoopReach(program);
  const functions = program.functions.map((fn) => {
    const sites = fn.results.length === 1 && !loop.functions.has(fn.name) ? findSites(fn) : [];
    return sites.length > 0 && tailCalls.onlyNeedsItsOwn(fn)
      ? new LoopWriter(fn, sites).write()
      : fn;
  });
  return { ...program, functions };
}
