/** A compiled program, indexed by source place. One place may have many copies, or none. */
import type { Place } from "../../src/support/diagnostics/diagnostic.js";
import type { IrFunction, Label, Program } from "../../src/ir/ir.js";
import { memo } from "../../src/support/memo.js";
import { type Node, forEachNode } from "../../src/ir/walk.js";
import { keyOf } from "./annotation.js";
import { Ledger } from "../../src/ir/check/ledger.js";

export interface Copy {
  readonly fn: IrFunction;
  readonly node: Node;
}

export class Compiled {
  private readonly functions = new Map<string, IrFunction[]>();
  private readonly copies = new Map<string, Copy[]>();
  private readonly definitions = new Map<string, string>();

  readonly ledger: Ledger;
  readonly loops = new Set<Label>();

  constructor(program: Program) {
    this.ledger = new Ledger(program);
    for (const fn of program.functions) {
      this.definitions.set(fn.name, fn.lineage.definition.name);
      memo(this.functions, keyOf(fn.place), () => []).push(fn);
      forEachNode(fn.body, (node) => {
        memo(this.copies, keyOf(node.place), () => []).push({ fn, node });
        if (node.kind === "loop") this.loops.add(node.label);
      });
    }
  }

  /** The name of the top-level definition that a function was made from. */
  definitionOf(functionName: string): string {
    return this.definitions.get(functionName) ?? functionName;
  }

  functionsAt(place: Place): readonly IrFunction[] {
    return this.functions.get(keyOf(place)) ?? [];
  }

  copiesAt(place: Place): readonly Copy[] {
    return this.copies.get(keyOf(place)) ?? [];
  }
}
