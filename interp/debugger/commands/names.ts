/** What the user's words name: a cell by its number, a variable, or a global. */
import { nearestName } from "../../../src/support/diagnostics/suggest.js";
import type { Repr } from "../../../src/ir/ir.js";
import { type Enumeration, namesInScope } from "../../../src/ir/notes.js";
import { printVariable } from "../../../src/ir/print.js";
import { IMMORTAL, isReference } from "../../heap/cell.js";
import type { Cell, Value } from "../../model.js";
import { CommandError, type Context } from "../context.js";
import { elementFinder } from "../inspect/elements.js";
import { findCell } from "../inspect/holders.js";
import { type Frame, framesOf, localsOf } from "../inspect/stack.js";
import { showValue } from "../inspect/values.js";

export interface Named {
  readonly value: Value;
  readonly repr: Repr;
  readonly enumeration?: Enumeration;
  /** Of a variable, the references that it owns. */
  readonly owned?: number;
}

export function selectedFrame({ timeline, frame: wanted }: Context): Frame | undefined {
  for (const frame of framesOf(timeline.state)) if (frame.number === wanted) return frame;
  return undefined;
}

/** The variables of the selected frame, newest last, after the globals that have their values. */
function visible(context: Context): Map<string, Named> {
  const { state } = context.timeline;
  const names = new Map<string, Named>();
  state.globals.forEach((value, index) => {
    const { name, repr, enumeration } = context.program.globals[index];
    names.set(name, { value, repr, enumeration });
  });
  const frame = selectedFrame(context);
  const locals = (frame ? localsOf(state, frame) : []).map(({ variable, value, owned }) => {
    const { repr, enumeration } = variable;
    return { variable, named: { value, repr, enumeration, owned } };
  });
  for (const { variable, named } of locals) {
    names.set(variable.name, named).set(printVariable(variable), named);
  }
  // A name of the source hides a temporary that happens to be called the same.
  for (const { variable, named } of locals) {
    for (const name of namesInScope(variable, frame?.op.node?.place)) names.set(name, named);
  }
  return names;
}

export function visibleNames(context: Context): string[] {
  return [...visible(context).keys()];
}

export function cellNumberIn(word: string): number | undefined {
  return /^#?\d{1,15}$/.test(word) ? Number(word.replace("#", "")) : undefined;
}

export function requireAllocated({ timeline }: Context, id: number): void {
  if (id >= timeline.state.counters.allocs) {
    throw new CommandError(`#${id} has not been allocated yet`);
  }
}

function numberedCell(context: Context, id: number): Cell {
  requireAllocated(context, id);
  const cell = findCell(context.timeline.state, id);
  if (cell) return cell;
  throw new CommandError(`#${id} has been freed; \`history #${id}\` says where`);
}

export function lookUp(context: Context, word: string): Named {
  if (word === "") throw new CommandError("name a variable, or a cell such as `#3`");
  const id = cellNumberIn(word);
  if (id !== undefined) {
    const value = numberedCell(context, id);
    return { value, repr: "ref", enumeration: elementFinder(context.timeline.state)(value) };
  }
  const names = visible(context);
  const named = names.get(word);
  if (named) return named;
  const nearest = nearestName(word, names.keys());
  const hint = nearest ? `did you mean \`${nearest}\`?` : "`print` alone lists the variables";
  throw new CommandError(`there is no \`${word}\` in this frame; ${hint}`);
}

export function lookUpCell(context: Context, word: string): Cell {
  const { value, repr, enumeration } = lookUp(context, word);
  if (isReference(value) && value.count !== IMMORTAL) return value;
  throw new CommandError(
    `\`${word}\` is ${showValue(value, repr, 1, enumeration)}, which is not counted`,
  );
}

/** The cell need not be live. */
export function lookUpCellNumber(context: Context, word: string): number {
  return cellNumberIn(word) ?? lookUpCell(context, word).id;
}
