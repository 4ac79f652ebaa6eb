/** The cell and the advance function that do the work of a group of signals in its root's turn. */
import { Builder, UNSET, intLiteral, jump, returning, valueReprOf } from "../../ir/build.js";
import type {
  Atom,
  Block,
  DataShape,
  FusedShape,
  Terminator,
  ValueRepr,
  Variable,
} from "../../ir/ir.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { removeDeadCode } from "../../ir/dead-code.js";
import { memo } from "../../support/memo.js";
import type { Group, Machine } from "./signal-groups.js";
import { type Input, instantiate } from "./signal-steps.js";

/** A value that is remembered between steps. A flat tuple takes a field for each of its own. */
interface Slot {
  readonly first: Atom;
  readonly tuple: DataShape | undefined;
}

function spread(out: Builder, { tuple }: Slot, value: Atom, place: Place): Atom[] {
  return (
    tuple?.fields.map((_, index) => out.project(value, tuple, index, place, "part")) ?? [value]
  );
}

/** The cell holds the sources from outside the group, and then what each machine remembers. */
export class MergedLayout {
  readonly sources: readonly Atom[];
  /** For each signal, the outside sources that make it tick. */
  private readonly clocks = new Map<Atom, readonly Atom[]>();

  constructor(readonly group: Group) {
    for (const { signal, sources } of group) {
      this.clocks.set(signal, [...new Set(sources.flatMap((source) => this.clockOf(source)))]);
    }
    this.sources = this.clockOf(this.root.signal);
  }

  get root(): Machine {
    return this.group.at(-1)!;
  }

  clockOf(signal: Atom): readonly Atom[] {
    return this.clocks.get(signal) ?? [signal];
  }

  alwaysTicks(signal: Atom): boolean {
    return this.clockOf(signal).length === this.sources.length;
  }

  isChannel(source: Atom): boolean {
    return this.group.some(({ step, sources }) => {
      return step.channels.some((index) => sources[index] === source);
    });
  }

  /** The field of the machine's state that is its head from the start, if there is one. */
  headFieldOf({ step: { headField }, state, head }: Machine): number | undefined {
    return headField !== undefined && state[headField] === head ? headField : undefined;
  }

  /** A `ref` that may keep a signal alive is held even if it is never read again. */
  holdsHead(machine: Machine): boolean {
    if (machine === this.root || this.headFieldOf(machine) !== undefined) return false;
    const mayHoldSignal = machine.signalShape.fields[0] === "ref" && !machine.step.tuples[0];
    return mayHoldSignal || !this.alwaysTicks(machine.signal);
  }

  /** What the cell remembers for a machine. The root's tuple stays whole, as its head is seen. */
  slotsOf(machine: Machine): Slot[] {
    const slots = [machine.head, ...machine.state].map((first, index) => {
      return { first, tuple: machine === this.root ? undefined : machine.step.tuples[index] };
    });
    return this.holdsHead(machine) ? slots : slots.slice(1);
  }

  get reprs(): ValueRepr[] {
    const held = this.slots.flatMap(({ first, tuple }) => tuple?.fields ?? [valueReprOf(first)]);
    return [...this.sources.map(valueReprOf), ...held];
  }

  private get slots(): Slot[] {
    return this.group.flatMap((machine) => this.slotsOf(machine));
  }

  /** What the first cell holds. */
  firstFields(out: Builder, place: Place): Atom[] {
    const held = this.slots.flatMap((slot) => spread(out, slot, slot.first, place));
    return [...this.sources, ...held];
  }
}

class MergedWriter {
  private readonly heads = new Map<Atom, Atom>();
  private readonly ticks = new Map<Atom, Atom>();
  /** The old cell's fields that are yet to be used, and the new cell's so far. */
  private readonly unread: Atom[];
  private readonly written: Atom[];

  constructor(
    private readonly out: Builder,
    private readonly layout: MergedLayout,
    private readonly shape: FusedShape,
    later: Variable,
    private readonly place: Place,
  ) {
    this.unread = shape.fields.map((_, index) => out.project(later, shape, index, place, "held"));
    this.written = this.unread.splice(0, shape.sources);
  }

  private heldSource(source: Atom): Atom {
    return this.written[this.layout.sources.indexOf(source)];
  }

  /** Not zero if the signal is updated in this step. */
  private tickOf(signal: Atom): Atom {
    const { out, layout, place } = this;
    if (layout.alwaysTicks(signal)) return intLiteral(1);
    return memo(this.ticks, signal, () =>
      layout
        .clockOf(signal)
        .map((each) => {
          const test = layout.isChannel(each) ? "later_ticked" : "signal_updated";
          return out.primitive(test, [this.heldSource(each)], place, "ticked");
        })
        .reduce((left, right) => out.primitive("int_add", [left, right], place, "ticked")),
    );
  }

  private read({ sources }: Machine, state: readonly Atom[], input: Input): Atom {
    const source = sources[input.index];
    if (input.kind === "field") {
      if (input.index >= sources.length) return state[input.index - sources.length];
      // The step makes no use of a signal's own field.
      return this.layout.isChannel(source) ? this.heldSource(source) : UNSET;
    }
    if (input.kind === "tick") return this.tickOf(source);
    return (
      this.heads.get(source) ??
      this.out.project(this.heldSource(source), input.shape, 0, this.place, "head")
    );
  }

  private take({ tuple }: Slot): Atom {
    const fields = this.unread.splice(0, tuple?.fields.length ?? 1);
    return tuple ? this.out.construct(tuple, fields, this.place) : fields[0];
  }

  private run(machine: Machine): void {
    const { out, layout, place } = this;
    const slots = layout.slotsOf(machine);
    const state = slots.map((slot) => this.take(slot));
    const heldHead = layout.holdsHead(machine) ? state.shift() : undefined;
    const reprs = [machine.head, ...state].map(valueReprOf);
    const label = out.label(reprs.map((repr) => out.variable("next", repr)));
    const step = instantiate(
      machine.step,
      (input) => this.read(machine, state, input),
      (values) => jump(label, values, place),
    );
    const tick = this.tickOf(machine.signal);
    const update = (): Terminator => out.splice(step);
    const stay = (): Terminator => {
      return jump(label, [heldHead ?? state[layout.headFieldOf(machine)!], ...state], place);
    };
    out.join(label, place, () => {
      return layout.alwaysTicks(machine.signal) ? update() : out.branch(tick, place, update, stay);
    });
    this.heads.set(machine.signal, label.params[0]);
    const kept = label.params.slice(heldHead ? 0 : 1);
    this.written.push(...slots.flatMap((slot, index) => spread(out, slot, kept[index], place)));
  }

  write(): Terminator {
    const { out, layout, place } = this;
    layout.group.forEach((machine) => this.run(machine));
    const { signal, signalShape } = layout.root;
    const tail = out.construct(this.shape, this.written, place);
    return returning(out.construct(signalShape, [this.heads.get(signal)!, tail], place), place);
  }
}

/** Its variables are those of the machines' own functions, and need fresh names. */
export function writeMergedBody(
  layout: MergedLayout,
  shape: FusedShape,
  place: Place,
): { later: Variable; body: Block } {
  const out = new Builder();
  const later = out.variable("later", "ref");
  const body = out.block(() => new MergedWriter(out, layout, shape, later, place).write());
  return { later, body: removeDeadCode(body) };
}
