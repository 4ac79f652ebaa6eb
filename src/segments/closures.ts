/**
 * Makes every closure fit a cell. The runtime may add arguments to a closure until one is missing,
 * so it is the function's arity that must fit. A closure of a longer function names a stage
 * instead: a short function that holds most captures in a record and takes the next few arguments.
 */
import { Builder, ownedFunction, returning, valueReprOf } from "../ir/build.js";
import type { Atom, DataShape, IrFunction, Program, Terminator } from "../ir/ir.js";
import { memo } from "../support/memo.js";
import { FunctionNames, partOf } from "../ir/names.js";
import { mapBlocks, mapBodies } from "../ir/rewrite.js";
import { type LetOf, functionsByName, isLetOf } from "../ir/walk.js";
import { mapLiterals } from "./literals.js";

interface Stage {
  readonly name: string;
  readonly fn: IrFunction;
  readonly captures: number;
  /** This many leading captures stay in the closure. The others go in the record, if any. */
  readonly direct: number;
  readonly record: DataShape | undefined;
}

class Stager {
  /** Writing one stage may add the next. */
  readonly stages = new Map<string, Stage>();
  private readonly functions: ReadonlyMap<string, IrFunction>;
  private readonly names: FunctionNames;

  constructor(
    program: Program,
    private readonly cellWords: number,
  ) {
    this.functions = functionsByName(program.functions);
    this.names = new FunctionNames(this.functions.keys());
  }

  /** Nothing if any closure of the function fits. */
  stageOf(callee: string, captures: number): Stage | undefined {
    const fn = this.functions.get(callee)!;
    if (fn.params.length <= this.cellWords) return undefined;
    return memo(this.stages, `${captures} ${callee}`, (): Stage => {
      const name = this.names.claim(`${callee}.stage${captures}`);
      const room = Math.max(0, this.cellWords - (fn.params.length - captures) - 1);
      const direct = captures <= 1 ? captures : room;
      const fields = fn.params.slice(direct, captures).map(valueReprOf);
      const record: DataShape = { kind: "data", name: "captures", tag: 0, fields, alone: true };
      return { name, fn, captures, direct, record: fields.length > 0 ? record : undefined };
    });
  }

  emitClosure(out: Builder, closure: LetOf<"pap">): void {
    const { callee, args } = closure.value;
    const stage = this.stageOf(callee, args.length);
    if (!stage) return out.emit(closure);
    const held = args.slice(0, stage.direct);
    if (stage.record) {
      held.push(out.construct(stage.record, args.slice(stage.direct), closure.place, "captures"));
    }
    out.emit({ ...closure, value: { kind: "pap", callee: stage.name, args: held } });
  }

  write({ name, fn, captures, direct, record }: Stage): IrFunction {
    const { place } = fn;
    const out = new Builder();
    const kept = fn.params.slice(0, direct).map((param) => out.copyOf(param));
    const held = record ? [...kept, out.variable("captures", "ref")] : kept;
    const taken = fn.params
      .slice(captures, captures + this.cellWords - held.length)
      .map((param) => out.copyOf(param));
    const isLast = captures + taken.length === fn.params.length;

    const body = out.block((): Terminator => {
      const unpacked = record?.fields.map((_, index) =>
        out.project(held[direct], record, index, place, fn.params[direct + index].name),
      );
      const args: Atom[] = [...kept, ...(unpacked ?? []), ...taken];
      if (isLast) return { kind: "tailCall", callee: fn.name, args, place };
      const next = out.variable("next", "ref");
      const value = { kind: "pap", callee: fn.name, args } as const;
      this.emitClosure(out, { kind: "let", targets: [next], value, place });
      return returning(next, place);
    });
    const results = isLast ? fn.results : (["ref"] as const);
    const lineage = partOf(fn.lineage, `stage${captures}`);
    return ownedFunction({ ...fn, name, lineage, params: [...held, ...taken], results }, body);
  }
}

export function stageClosures(program: Program, cellWords: number): Program {
  const stager = new Stager(program, cellWords);
  const named = mapLiterals(program, (literal) => {
    const stage = literal.kind === "function" && stager.stageOf(literal.name, 0);
    return stage ? { kind: "function", name: stage.name } : literal;
  });
  const staged = mapBodies(named, (fn) => {
    const out = Builder.extending(fn);
    return mapBlocks(fn.body, ({ instructions, end }) =>
      out.block(() => {
        for (const instruction of instructions) {
          if (isLetOf(instruction, "pap")) stager.emitClosure(out, instruction);
          else out.emit(instruction);
        }
        return end;
      }),
    );
  });
  const functions = [...staged.functions];
  for (const stage of stager.stages.values()) functions.push(stager.write(stage));
  return { ...staged, functions };
}
