/** Dropping captured state that this step's update will not read: "Spare fields" in `docs/machine.md`. */
import type { SpareField } from "../../src/ir/ir.js";
import { INDIRECTION, UNSET } from "../heap/cell.js";
import { drop } from "../heap/heap.js";
import type { Cell, SignalNode, State } from "../model.js";
import { firstPart, hasTicked, holdsSome, isUpdated, nodeOf, partsEnd } from "./later.js";
import { TAIL, TARGET } from "./node.js";

/** How many values a forecast looks at, and how many holders a turn leaves undecided. */
const FUEL = 32;
const PATIENCE = 4;

/** Nothing means that it is too early to tell. */
type Tick = boolean | undefined;

/** Whether a `Later` value ticks in this step, as far as is known when a turn begins. */
class Forecast {
  private fuel = FUEL;

  constructor(
    private readonly state: State,
    private readonly turn: SignalNode,
  ) {}

  ticks(later: Cell): Tick {
    if (this.fuel-- <= 0) return undefined;
    const { kind } = later.layout;
    if (kind === "signal" || kind === "indirection") return this.updates(later);
    const first = later.fields[0] as Cell;
    if (kind === "tail" || kind === "wait") return this.ticks(first);
    if (kind === "watch") {
      if (isUpdated(this.state, first)) return holdsSome(first);
      return this.ticks(first) === false ? false : undefined;
    }
    if (kind === "channel") return hasTicked(this.state, later);
    let answer: Tick = false;
    for (let part = firstPart(later); part < partsEnd(later); part++) {
      const tick = this.ticks(later.fields[part] as Cell);
      if (tick) return true;
      if (tick === undefined) answer = undefined;
    }
    return answer;
  }

  private updates(signal: Cell): Tick {
    if (isUpdated(this.state, signal)) return true;
    const node = nodeOf(signal.layout === INDIRECTION ? (signal.fields[TARGET] as Cell) : signal);
    if (node.label < this.turn.label) return false;
    return node.sureIn === this.state.epoch || this.ticks(node.cell.fields[TAIL] as Cell);
  }
}

function sparesOf({ cell }: SignalNode): readonly SpareField[] {
  const { shape } = (cell.fields[TAIL] as Cell).layout;
  return (shape?.kind === "fused" && shape.spares) || [];
}

/** For signals that have turned out to be sure to update. */
export function noteHolders(state: State, sure: readonly SignalNode[]): void {
  const holders = sure.filter((node) => sparesOf(node).length > 0);
  if (holders.length === 0) return;
  holders.forEach((holder) => state.holders.push(holder));
  state.holders.sort((left, right) => right.label - left.label);
}

/** Says whether there is no more to learn about the holder's sources. */
function settle(state: State, holder: SignalNode, turn: SignalNode): boolean {
  const tail = holder.cell.fields[TAIL] as Cell;
  if (tail.count !== 1) return true;
  const sources = tail.fields.slice(0, partsEnd(tail)) as Cell[];
  const ticks = sources.map((source) => new Forecast(state, turn).ticks(source));
  const mayHappen = (bits: number): boolean =>
    ticks.every((tick, index) => tick === undefined || tick === ((bits >> index) % 2 === 1));
  for (const { field, readIn } of sparesOf(holder)) {
    if (readIn.some(mayHappen)) continue;
    const value = tail.fields[field];
    tail.fields[field] = UNSET;
    drop(state, value);
  }
  return !ticks.includes(undefined);
}

export function dropSpareFields(state: State, turn: SignalNode, holdsState: boolean): void {
  const { holders } = state;
  if (holders.at(-1) === turn) holders.pop();
  if (!holdsState) return;
  const undecided: SignalNode[] = [];
  while (holders.length > 0 && undecided.length < PATIENCE) {
    const holder = holders.pop()!;
    if (!settle(state, holder, turn)) undecided.push(holder);
  }
  holders.push(...undecided.reverse());
}
