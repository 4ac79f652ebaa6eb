/**
 * A write keeps the shape of an array, so every version of an array has the shape of its origin.
 * The rank, the length and each extent are read once, where the origin is bound. They then stand
 * outside the loops that use them, and keep no old version alive.
 */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { Builder } from "../../ir/build.js";
import { removeDeadCode } from "../../ir/dead-code.js";
import type { Atom, Block, Instruction, IrFunction, Label, Let, Program } from "../../ir/ir.js";
import type { Variable } from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
import { flatMapInstructions, mapBlocks, substitute } from "../../ir/rewrite.js";
import { type LetOf, forEachNode, isLetOf, variablesBoundBy } from "../../ir/walk.js";
import {
  IN_PLACE,
  SHAPE_READS,
  following,
  isOperation,
  rewriteUsersOf,
} from "../../ir/analysis/array-operations.js";

const SHAPE_KEEPERS = [...IN_PLACE, "array_unique", "array_reuse", "array_alloc_like"] as const;

/** For each array that has the shape of an earlier one, that one. */
function findVersions({ body }: IrFunction): Map<Atom, Atom> {
  const earlier = new Map<Atom, Atom>();
  const order = new Map<Atom, number>();
  const incoming = new Map<Variable, Atom[]>();
  const pass = ({ params }: Label, args: readonly Atom[]): void =>
    params.forEach((param, index) => {
      if (param.repr === "ref") memo(incoming, param, () => []).push(args[index]);
    });
  forEachNode(body, (node) => {
    for (const variable of variablesBoundBy(node)) order.set(variable, order.size);
    if (isOperation(node, ...SHAPE_KEEPERS)) {
      const [array] = node.value.args;
      earlier.set(node.targets[0], earlier.get(array) ?? array);
    }
    if (node.kind === "jump" || node.kind === "loop") pass(node.label, node.args);
  });

  // A label's parameter is taken for a version of its first argument until that is disproved.
  for (const [param, [first]] of incoming) earlier.set(param, first);
  const originOf = following(earlier);
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const [param, args] of incoming) {
      if (!earlier.has(param)) continue;
      const origin = originOf(param);
      const isInScope = origin.kind === "variable" && (order.get(origin) ?? -1) < order.get(param)!;
      if (isInScope && args.every((arg) => originOf(arg) === origin)) continue;
      earlier.delete(param);
      isSettled = false;
    }
  }
  return earlier;
}

class ShapeHoister {
  private readonly out: Builder;
  /** What is to follow the binding of each origin. */
  private readonly reads = new Map<Atom, Map<string, Let>>();
  /** A top-level value is its own origin wherever it is read, so it is read on entry. */
  private readonly globals = new Map<string, Let>();
  private readonly versions: Map<Atom, Atom>;
  private readonly replacements = new Map<Atom, Atom>();

  constructor(private readonly fn: IrFunction) {
    this.out = Builder.extending(fn);
    this.versions = findVersions(fn);
  }

  run(): Block {
    const { params, body } = this.fn;
    const stripped = flatMapInstructions(body, (each) => (this.take(each) ? [] : [each]));
    const placed = mapBlocks(stripped, ({ instructions, end }) => ({
      instructions: instructions.flatMap((each) => this.withReads(each)),
      end: end.kind === "loop" ? { ...end, body: this.opening(end.label.params, end.body) } : end,
    }));
    const globals = [...this.globals.values()].flatMap((each) => this.withReads(each));
    const whole = { instructions: [...globals, ...placed.instructions], end: placed.end };
    return removeDeadCode(substitute(this.opening(params, whole), following(this.replacements)));
  }

  noteGlobal({ targets: [target], value, place }: LetOf<"global">): void {
    const first = memo(this.globals, value.name, () => this.fresh(target, value, place));
    this.versions.set(target, first.targets[0]);
  }

  private fresh(like: Variable, value: Let["value"], place: Place): Let {
    return { kind: "let", targets: [this.out.copyOf(like)], value, place };
  }

  private take(instruction: Instruction): boolean {
    if (!isOperation(instruction, ...SHAPE_READS)) return false;
    const { targets, value, place } = instruction;
    const [array, ...axis] = value.args;
    const origin = following(this.versions)(array);
    if (origin.kind !== "variable" || axis.some((each) => each.kind !== "int")) return false;
    const key = [value.name, ...axis.map((each) => each.kind === "int" && each.value)].join(" ");
    const reads = memo(this.reads, origin, () => new Map<string, Let>());
    const read = memo(reads, key, () =>
      this.fresh(targets[0], { ...value, args: [origin, ...axis] }, place),
    );
    this.replacements.set(targets[0], read.targets[0]);
    return true;
  }

  private readsOf(variables: readonly Variable[]): Let[] {
    return variables.flatMap((variable) => [...(this.reads.get(variable)?.values() ?? [])]);
  }

  private withReads(instruction: Instruction): Instruction[] {
    return [instruction, ...this.readsOf(variablesBoundBy(instruction))];
  }

  private opening(params: readonly Variable[], { instructions, end }: Block): Block {
    return { instructions: [...this.readsOf(params), ...instructions], end };
  }
}

export function hoistShapes(program: Program): Program {
  return rewriteUsersOf(program, SHAPE_READS, (fn) => {
    const hoister = new ShapeHoister(fn);
    forEachNode(fn.body, (node) => {
      if (isLetOf(node, "global")) hoister.noteGlobal(node);
    });
    return hoister.run();
  });
}
