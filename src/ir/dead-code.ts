/** Removes unused pure `let`s, unused parameters of join points, and code that nothing jumps to. */
import { jump } from "./build.js";
import type { Atom, Block, Expr, Instruction, Label, Terminator } from "./ir.js";
import { PRIMITIVES } from "./primitives.js";
import { mapBranches } from "./rewrite.js";
import { type Node, operandsOf } from "./walk.js";

/** Whether evaluating it can neither fail, nor loop, nor act. */
export function isPure(expr: Expr): boolean {
  if (expr.kind === "primitive") return PRIMITIVES[expr.name].behaviour === "pure";
  const { kind } = expr;
  return kind === "construct" || kind === "pap" || kind === "project" || kind === "global";
}

interface JoinPoint {
  readonly label: Label;
  readonly keeps: readonly boolean[];
  reached: boolean;
}

/** Works backwards, so that a variable's uses are all seen before its binding. */
class Sweeper {
  /** Code that was cut off had its uses and jumps counted, so another sweep may find more. */
  cutCodeOff = false;
  private readonly used = new Set<Atom>();
  private readonly joins = new Map<Label, JoinPoint>();

  /** Gives the same block if nothing in it is dead. */
  block(block: Block): Block {
    const { instructions } = block;
    let end = this.terminator(block.end);
    let reversed: Instruction[] = [];
    let isSame = end === block.end;
    for (let index = instructions.length - 1; index >= 0; index--) {
      const instruction = instructions[index];
      if (instruction.kind === "join") {
        const { label, place } = instruction;
        const join = this.joinPoint(label);
        const body = this.block(instruction.body);
        isSame &&= join.reached && join.label === label && body === instruction.body;
        if (join.reached) {
          reversed.push({ kind: "join", label: join.label, body, place });
        } else {
          this.cutCodeOff = true;
          reversed = body.instructions.toReversed();
          end = body.end;
        }
      } else if (this.isDead(instruction)) {
        isSame = false;
      } else {
        this.noteUses(instruction);
        reversed.push(instruction);
      }
    }
    return isSame ? block : { instructions: reversed.reverse(), end };
  }

  private noteUses(node: Node): void {
    for (const atom of operandsOf(node)) if (atom.kind === "variable") this.used.add(atom);
  }

  private isDead(instruction: Instruction): boolean {
    if (instruction.kind !== "let" || !isPure(instruction.value)) return false;
    return !instruction.targets.some((target) => this.used.has(target));
  }

  private joinPoint(label: Label): JoinPoint {
    const keeps = label.params.map((param) => this.used.has(param));
    const params = label.params.filter((_, index) => keeps[index]);
    const trimmed = params.length === keeps.length ? label : { id: label.id, params };
    const join = { label: trimmed, keeps, reached: false };
    this.joins.set(label, join);
    return join;
  }

  private terminator(original: Terminator): Terminator {
    let end = mapBranches(original, (branch) => this.block(branch));
    const join = end.kind === "jump" && this.joins.get(end.label);
    if (join && end.kind === "jump") {
      join.reached = true;
      const args = end.args.filter((_, index) => join.keeps[index]);
      if (join.label !== end.label) end = jump(join.label, args, end.place);
    }
    this.noteUses(end);
    return end;
  }
}

/** For a body that has no counts yet. */
export function removeDeadCode(body: Block): Block {
  const sweeper = new Sweeper();
  const swept = sweeper.block(body);
  return sweeper.cutCodeOff ? removeDeadCode(swept) : swept;
}
