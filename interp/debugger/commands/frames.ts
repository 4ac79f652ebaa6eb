/** The commands that look at the stack, its variables and its code. */
import type { Variable } from "../../../src/ir/ir.js";
import { namesInScope } from "../../../src/ir/notes.js";
import { printVariable } from "../../../src/ir/print.js";
import type { Node } from "../../../src/ir/walk.js";
import { listFunction } from "../../../src/ir/listing.js";
import { FREED, IMMORTAL, isReference } from "../../heap/cell.js";
import { type Command, CommandError, type Context, readLimit, readNumber } from "../context.js";
import { describeSite } from "../inspect/effects.js";
import { type Frame, framesOf, localsOf } from "../inspect/stack.js";
import { andMore, table } from "../inspect/table.js";
import { showValue } from "../inspect/values.js";
import { type Named, lookUp, selectedFrame, visibleNames } from "./names.js";
import { sourceLines } from "./stop-view.js";

const MOST_FRAMES = 20;
const CELLS_PRINTED = 24;
const LINES_AROUND = 8;

function describeCounting({ value, owned }: Named): string {
  if (!isReference(value) || value.count === FREED) return "";
  if (value.count === IMMORTAL) return "not counted";
  if (owned === undefined) return `count ${value.count}`;
  return `count ${value.count}, ${owned > 0 ? `owns ${owned}` : "owns none"}`;
}

function requireFrame(context: Context): Frame {
  const frame = selectedFrame(context);
  if (frame) return frame;
  throw new CommandError("no function is running; `back` returns into the run");
}

/** Nothing for a temporary. */
function sourceLabel(variable: Variable, { op }: Frame): string | undefined {
  const names = namesInScope(variable, op.node?.place);
  return names.includes(variable.name) ? printVariable(variable) : names.at(-1);
}

function printFrame(context: Context, wantsAll: boolean): string[] {
  const frame = requireFrame(context);
  const { userFiles } = context.program;
  const locals = localsOf(context.timeline.state, frame);
  if (locals.length === 0) return ["This frame has no variables; `where` lists the others."];
  // Printed IR is its own source, so none of its variables is a temporary.
  const showsAll = wantsAll || userFiles === undefined;
  const rows = locals.flatMap(({ variable, value, owned }) => {
    const { repr, enumeration } = variable;
    const label = showsAll ? printVariable(variable) : sourceLabel(variable, frame);
    if (label === undefined) return [];
    return [
      [label, showValue(value, repr, 1, enumeration), describeCounting({ value, owned, repr })],
    ];
  });
  return rows.length > 0
    ? table(rows)
    : ["This frame has only temporaries; `variables` lists them."];
}

function print(context: Context, operand: string): string[] {
  if (operand === "") return printFrame(context, false);
  const named = lookUp(context, operand);
  const counting = describeCounting(named);
  const shown = showValue(named.value, named.repr, CELLS_PRINTED, named.enumeration);
  return [`${operand} = ${shown}${counting && `  (${counting})`}`];
}

function where(context: Context, operand: string): string[] {
  const limit = readLimit(operand, MOST_FRAMES);
  const { state } = context.timeline;
  const rows: string[][] = [];
  for (const { number, op } of framesOf(state)) {
    if (number >= limit) break;
    rows.push([`${number === context.frame ? ">" : " "} ${number}`, describeSite(op)]);
  }
  if (state.depth === 0) return ["No function is running."];
  return [...table(rows), ...andMore(state.depth, rows.length, "`where all` lists every one")];
}

function selectFrame(context: Context, number: number): string[] {
  if (number < 0 || number >= context.timeline.state.depth) {
    throw new CommandError(`there is no frame ${number}`);
  }
  context.frame = number;
  const { op } = requireFrame(context);
  return [
    `Frame ${number}: ${describeSite(op)}`,
    ...(op.node ? sourceLines(context, op.node.place) : []),
  ];
}

function requireNode(context: Context): { node: Node; owner: string } {
  const { node, owner } = requireFrame(context).op;
  if (node) return { node, owner };
  throw new CommandError(`this frame is the machine's, ${owner}; \`up\` selects its caller`);
}

function around(lines: readonly string[], marked: number, reach: number): string[] {
  const first = Math.max(0, marked - reach);
  return lines
    .slice(first, marked + reach + 1)
    .map((line, index) => `${first + index === marked ? "=>" : "  "} ${line}`);
}

function list(context: Context, operand: string): string[] {
  const { file, line } = requireNode(context).node.place;
  const source = context.sources.find(({ path }) => path === file);
  const lines = source?.text.trimEnd().split("\n") ?? [];
  const width = String(lines.length).length;
  const numbered = lines.map((text, index) => `${String(index + 1).padStart(width)} | ${text}`);
  return around(numbered, line - 1, readLimit(operand, LINES_AROUND));
}

function listIr(context: Context, operand: string): string[] {
  const { node, owner } = requireNode(context);
  const lines = listFunction(context.timeline.state.image.codeOf(owner).source);
  const marked = lines.findIndex((line) => line.node === node);
  const texts = lines.map(({ text }) => text);
  return around(texts, marked, readLimit(operand, LINES_AROUND));
}

export const FRAME_COMMANDS: readonly Command[] = [
  {
    name: "print",
    aliases: ["p"],
    operand: "[NAME|CELL]",
    summary: "Show a value; alone, the source's variables and what they own",
    complete: visibleNames,
    run: print,
  },
  {
    name: "variables",
    summary: "List all the frame's variables as the IR names them, temporaries too",
    run: (context) => printFrame(context, true),
  },
  {
    name: "where",
    aliases: ["bt", "backtrace"],
    operand: "[N|all]",
    summary: "List the frames of the stack",
    run: where,
  },
  {
    name: "frame",
    operand: "[N]",
    summary: "Select a frame",
    run: (context, operand) => selectFrame(context, readNumber(operand, context.frame)),
  },
  {
    name: "up",
    operand: "[N]",
    repeats: true,
    summary: "Select the caller's frame",
    run: (context, operand) => selectFrame(context, context.frame + readNumber(operand, 1)),
  },
  {
    name: "down",
    operand: "[N]",
    repeats: true,
    summary: "Select the callee's frame",
    run: (context, operand) => selectFrame(context, context.frame - readNumber(operand, 1)),
  },
  {
    name: "list",
    aliases: ["l"],
    operand: "[N|all]",
    summary: "Show the source around this place",
    run: list,
  },
  { name: "ir", operand: "[N|all]", summary: "Show the IR around this instruction", run: listIr },
];
