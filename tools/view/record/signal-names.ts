/** Follows a run, to learn from the variables that hold a signal or an array what it is. */
import type { Cell, HeapObserver, Op, SignalNode, State, Value } from "../../../interp/model.js";
import { Callers, type UserCall } from "../../explain/profile/callers.js";
import { isReference } from "../../../interp/heap/cell.js";
import type { Atom, Program, Variable } from "../../../src/ir/ir.js";
import { memo } from "../../../src/support/memo.js";
import { type Enumeration, userNameOf } from "../../../src/ir/notes.js";
import { isVariable, type Node, operandsOf } from "../../../src/ir/walk.js";
import type { SignalLabels } from "./signal-labels.js";

interface Noted {
  readonly slot: number;
  readonly name: string | undefined;
  readonly enumeration: Enumeration | undefined;
}

/** The references with notes that an op reads, and those that it sets. */
interface Variables {
  readonly read: readonly Noted[];
  readonly set: readonly Noted[];
}

interface Naming {
  readonly call: UserCall | undefined;
  name?: string;
  /** Of the frame that gave the name. A caller knows better than its callee. */
  depth: number;
}

function variablesSetBy(node: Node): readonly Variable[] {
  if (node.kind === "let") return node.targets;
  return node.kind === "jump" ? node.label.params : [];
}

export class SignalNames {
  private readonly callers: Callers;
  private readonly variables = new Map<Op, Variables>();
  /** By depth, what the frame's last op sets once it has finished. */
  private readonly pending: (readonly Noted[] | undefined)[] = [];
  private readonly namings = new WeakMap<Cell, Naming>();
  private readonly shown = new WeakMap<SignalNode, string>();
  private readonly elements = new WeakMap<Cell, Enumeration>();

  constructor(
    private readonly program: Program,
    private readonly labels: SignalLabels,
  ) {
    this.callers = new Callers(program.userFiles ?? new Set());
  }

  /** To be called before each op. */
  enter(state: State, op: Op): void {
    const { pending } = this;
    const { depth } = state;
    this.callers.enter(state, op);
    this.learn(state, pending[depth]);
    const variables = op.node && this.variablesOf(state, op, op.node);
    this.learn(state, variables?.read);
    pending[depth] = variables?.set;
  }

  readonly observe: HeapObserver = (operation, cell, state) => {
    this.callers.observe(operation, cell, state);
    if (cell.layout.kind === "signal" && (operation === "alloc" || operation === "reuse")) {
      this.namings.set(cell, { call: this.callers.current, depth: Infinity });
    }
  };

  /** A signal keeps the label that it is first shown with. */
  labelOf(state: State, signal: SignalNode): string {
    return memo(this.shown, signal, () => {
      const global = state.globals.indexOf(signal.cell);
      if (global >= 0) {
        const { initialiser } = this.program.globals[global];
        return state.image.codeOf(initialiser).source.lineage.definition.name;
      }
      const { name, call } = this.namings.get(signal.cell) ?? {};
      return name ?? (call ? this.labels.labelFor(call) : "");
    });
  }

  enumerationIn(array: Cell): Enumeration | undefined {
    return this.elements.get(array);
  }

  private variablesOf({ image }: State, op: Op, node: Node): Variables {
    return memo(this.variables, op, () => {
      const { slots } = image.codeOf(op.owner);
      const noted = (atoms: readonly Atom[]): Noted[] =>
        atoms.filter(isVariable).flatMap((variable) => {
          const { repr, enumeration } = variable;
          const name = userNameOf(variable);
          if (repr !== "ref" || (name ?? enumeration) === undefined) return [];
          return { slot: slots.get(variable)!, name, enumeration };
        });
      return { read: noted(operandsOf(node)), set: noted(variablesSetBy(node)) };
    });
  }

  private learn({ stack, base, depth }: State, variables: readonly Noted[] | undefined): void {
    for (const { slot, name, enumeration } of variables ?? []) {
      const value = stack[base + slot] as Value;
      if (!isReference(value)) continue;
      if (enumeration && value.layout.kind === "array") this.elements.set(value, enumeration);
      const naming = value.node && this.namings.get(value);
      if (naming && name !== undefined && depth < naming.depth) {
        Object.assign(naming, { name, depth });
      }
    }
  }
}
