/** The commands that set and remove breakpoints and watches. */
import type { Place } from "../../../src/support/diagnostics/diagnostic.js";
import { nearestName } from "../../../src/support/diagnostics/suggest.js";
import { counted } from "../../../src/support/diagnostics/wording.js";
import type { Block } from "../../../src/ir/ir.js";
import { forEachNode } from "../../../src/ir/walk.js";
import { type Command, CommandError, type Context, readNumber } from "../context.js";
import { table } from "../inspect/table.js";
import { nodesOfFunction, nodesOfLine } from "../stops.js";
import { lookUpCellNumber, visibleNames } from "./names.js";

const TRY_UNOPTIMISED = "it is never used, or it was optimised away; -O0 keeps more";

function functionNames({ program, definitions }: Context): string[] {
  const compiled = program.functions.flatMap(({ name, lineage }) => [
    lineage.definition.name,
    name,
  ]);
  return [...new Set([...definitions.map(({ name }) => name), ...compiled])];
}

function findFile({ sources }: Context, name: string | undefined): string {
  const source = sources.find(
    ({ path }) => name === undefined || `/${path}`.endsWith(`/${name}`) || path === name,
  );
  if (source) return source.path;
  throw new CommandError(`the program has no file \`${name}\``);
}

/** A line without code stands for the next one that has some. */
function breakAtLine(context: Context, file: string, wanted: number): string[] {
  let line = Infinity;
  for (const fn of context.program.functions) {
    for (const place of [fn.place, ...placesIn(fn.body)]) {
      if (place.file === file && place.line >= wanted) line = Math.min(line, place.line);
    }
  }
  const nodes = nodesOfLine(context.program, file, line);
  if (nodes.length === 0) {
    throw new CommandError(`${file} has no code at line ${wanted} or after it`);
  }
  const number = context.stops.addBreakpoint(`${file}:${line}`, nodes);
  const moved = line === wanted ? "" : `, since line ${wanted} has no code of its own`;
  return [`Breakpoint ${number} at ${file}:${line}${moved}.`];
}

function placesIn(block: Block): Place[] {
  const places: Place[] = [];
  forEachNode(block, ({ place }) => places.push(place));
  return places;
}

function breakAtFunction(context: Context, name: string): string[] {
  const spans = context.definitions.filter((each) => each.name === name).map(({ span }) => span);
  const nodes = nodesOfFunction(context.program, name, spans);
  if (nodes.length === 0) {
    if (spans.length > 0) throw new CommandError(`\`${name}\` has no code: ${TRY_UNOPTIMISED}`);
    const nearest = nearestName(name, functionNames(context));
    throw new CommandError(
      `there is no function \`${name}\`${nearest ? `; did you mean \`${nearest}\`?` : ""}`,
    );
  }
  const copies = nodes.length > 1 ? `, in ${counted(nodes.length, "place")}` : "";
  return [`Breakpoint ${context.stops.addBreakpoint(name, nodes)} at ${name}${copies}.`];
}

function listStops({ stops }: Context): string[] {
  if (stops.all.length === 0) return ["There are no breakpoints or watches."];
  return table(stops.all.map(({ number, kind, label }) => [String(number), kind, label]));
}

function setBreakpoint(context: Context, operand: string): string[] {
  if (operand === "") return listStops(context);
  const atLine = /^(?:(.+):)?(\d+)$/.exec(operand);
  if (!atLine) return breakAtFunction(context, operand);
  return breakAtLine(context, findFile(context, atLine[1]), Number(atLine[2]));
}

function setWatch(context: Context, operand: string): string[] {
  const id = lookUpCellNumber(context, operand);
  return [`Watch ${context.stops.addWatch(id)} on #${id}.`];
}

function deleteStops(context: Context, operand: string): string[] {
  const { stops } = context;
  const number = operand === "" ? undefined : readNumber(operand);
  if (number !== undefined && !stops.all.some((stop) => stop.number === number)) {
    throw new CommandError(`there is no breakpoint or watch ${number}`);
  }
  stops.remove((stop) => number === undefined || stop.number === number);
  return listStops(context);
}

export const STOPPING_COMMANDS: readonly Command[] = [
  {
    name: "break",
    aliases: ["b"],
    operand: "[WHERE]",
    summary: "Stop at LINE, FILE:LINE or FUNCTION; alone, list the stops",
    complete: functionNames,
    run: setBreakpoint,
  },
  {
    name: "watch",
    operand: "CELL",
    summary: "Stop when the cell's count changes, or it is reset or reused",
    complete: visibleNames,
    run: setWatch,
  },
  {
    name: "delete",
    aliases: ["d"],
    operand: "[N]",
    summary: "Remove a breakpoint or watch; alone, all of them",
    run: deleteStops,
  },
];
