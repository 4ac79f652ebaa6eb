/** The tree that the editor shows as variables. Children are worked out when they are opened. */
import type { Named } from "../../interp/debugger/commands/names.js";
import { describeEvent } from "../../interp/debugger/commands/stop-view.js";
import type { Context } from "../../interp/debugger/context.js";
import { describeEffect } from "../../interp/debugger/inspect/effects.js";
import { describeHolder, type Holder, holdingOf } from "../../interp/debugger/inspect/holders.js";
import { type Frame, localsOf } from "../../interp/debugger/inspect/stack.js";
import { labelsOf, showValue } from "../../interp/debugger/inspect/values.js";
import { FREED, IMMORTAL, isReference, reprOfField } from "../../interp/heap/cell.js";
import { enumerationOfField } from "../../interp/heap/enumerations.js";
import { isToken } from "../../interp/heap/tokens.js";
import type { Cell, State, Value } from "../../interp/model.js";
import { listSignals } from "../../interp/signals/list.js";
import { HEAD, TAIL } from "../../interp/signals/node.js";
import { namesInScope } from "../../src/ir/notes.js";
import { printInstruction, printVariable } from "../../src/ir/print.js";

export interface Entry {
  readonly name: string;
  readonly text: string;
  /** The cell whose count a data breakpoint here would watch. */
  readonly cell?: Cell;
  readonly children?: Children;
}

export interface Children {
  named(): Entry[];
  /** Those that may be too many to send at once. */
  readonly indexed?: { readonly length: number; at(index: number): Entry };
}

const CELLS_SHOWN = 4;

function countedCell(value: Value): Cell | undefined {
  return isReference(value) && value.count !== IMMORTAL && value.count !== FREED
    ? value
    : undefined;
}

function fieldName({ layout }: Cell, index: number): string {
  if (layout.kind === "signal" && index === HEAD) return "head";
  if (layout.kind === "signal" && index === TAIL) return "tail";
  return labelsOf(layout)?.at(index) ?? String(index);
}

function holderEntries(state: State, cell: Cell): Entry[] {
  const { holders, borrowers } = holdingOf(state, cell);
  const entries = (role: string, all: readonly Holder[]): Entry[] =>
    all.map((holder, index) => ({ name: `${role} ${index + 1}`, text: describeHolder(holder) }));
  return [...entries("holder", holders), ...entries("borrower", borrowers)];
}

function childrenOf(state: State, { value, enumeration }: Named): Children | undefined {
  if (!isReference(value) || value.count === FREED) return undefined;
  const fields = isToken(value) ? [] : value.fields;
  const field = (index: number): Entry =>
    valueEntry(state, fieldName(value, index), {
      value: fields[index],
      repr: reprOfField(value.layout, index),
      enumeration: enumerationOfField(value, index, enumeration),
    });
  const counting: Entry[] = [];
  if (countedCell(value)) {
    const children = { named: (): Entry[] => holderEntries(state, value) };
    counting.push({ name: "[count]", text: String(value.count), cell: value, children });
  }
  if (fields.length + counting.length === 0) return undefined;
  if (value.layout.kind === "array") {
    return { named: () => counting, indexed: { length: fields.length, at: field } };
  }
  return { named: () => [...fields.map((_, index) => field(index)), ...counting] };
}

export function valueEntry(state: State, name: string, named: Named, remark?: string): Entry {
  const cell = countedCell(named.value);
  const shown = showValue(named.value, named.repr, CELLS_SHOWN, named.enumeration);
  const remarks = [cell && `count ${cell.count}`, remark].filter(Boolean).join(", ");
  const text = remarks === "" ? shown : `${shown} (${remarks})`;
  return { name, text, cell, children: childrenOf(state, named) };
}

function localEntries(
  { program, timeline: { state } }: Context,
  frame: Frame,
  asIr: boolean,
): Entry[] {
  // Printed IR is its own source, so none of its variables is a temporary.
  const showsAll = asIr || program.userFiles === undefined;
  // Of two variables with one name, the newer hides the older.
  const entries = new Map<string, Entry>();
  for (const { variable, value, owned } of localsOf(state, frame)) {
    const { repr, enumeration } = variable;
    const names = showsAll
      ? [printVariable(variable)]
      : namesInScope(variable, frame.op.node?.place);
    const remark = asIr && countedCell(value) ? `owns ${owned}` : undefined;
    for (const name of names) {
      entries.set(name, valueEntry(state, name, { value, repr, enumeration }, remark));
    }
  }
  return [...entries.values()];
}

function globalEntries({ program, timeline: { state } }: Context): Entry[] {
  return state.globals.flatMap((value, index) => {
    const { name, repr, enumeration } = program.globals[index];
    return valueEntry(state, name, { value, repr, enumeration });
  });
}

function signalList(state: State): Children {
  const nodes = listSignals(state.signals);
  const at = (index: number): Entry => {
    const node = nodes[index];
    const name = `signal ${node.number}`;
    // Its fields have been taken out for the update.
    if (state.step?.current === node) {
      return {
        name,
        text: `#${node.cell.id} (count ${node.cell.count}, updating)`,
        cell: node.cell,
      };
    }
    const waiting = node.due ? "due" : undefined;
    const status = node.updatedIn === state.epoch ? "updated" : waiting;
    return valueEntry(state, name, { value: node.cell, repr: "ref" }, status);
  };
  return { named: () => [], indexed: { length: nodes.length, at } };
}

function runEntries({ timeline }: Context): Entry[] {
  const { state, time, position } = timeline;
  const next = timeline.hasEnded ? undefined : state.op?.node;
  const rows = {
    time: String(time),
    event: state.step && describeEvent(state.step.event),
    "next instruction": next && printInstruction(next),
    "last effects": position.effects?.map(describeEffect).join("; "),
    ...state.counters,
  };
  return Object.entries(rows).flatMap(([name, value]) =>
    value === undefined ? [] : { name, text: String(value) },
  );
}

/** Outside any function, there is no frame. */
export function scopesOf(context: Context, frame: Frame | undefined): [string, Children][] {
  const locals = (asIr: boolean): Children => ({
    named: () => (frame ? localEntries(context, frame, asIr) : []),
  });
  const { state } = context.timeline;
  return [
    ["Locals", locals(false)],
    // Once `main` has returned, the clean-up has dropped the globals.
    ["Globals", { named: () => (state.depth === 0 ? [] : globalEntries(context)) }],
    ["Signals", signalList(state)],
    ["IR variables", locals(true)],
    ["Run", { named: () => runEntries(context) }],
  ];
}
