/** The TypeScript declarations of a library for a page. */
import type { Call, Channel, Crossing, Description } from "./page/description.js";

/** The page may give a whole `number` for an `Int`, and gets a `bigint`. */
type Direction = "to page" | "from page";

function typeOf(crossing: Crossing, direction: Direction): string {
  const absent = direction === "to page" ? " | null" : " | null | undefined";
  switch (crossing.kind) {
    case "unit":
      return "void";
    case "int":
      return direction === "to page" ? "bigint" : "bigint | number";
    case "float":
      return "number";
    case "bool":
      return "boolean";
    case "array":
      return crossing.element === "int" ? "BigInt64Array" : "Float64Array";
    case "string":
      return `string${crossing.isOptional ? absent : ""}`;
    case "handle":
      return `object${crossing.isOptional ? absent : ""}`;
  }
}

/** Quoted, so that `new` is a name like any other. */
function memberName(name: string): string {
  return name === "new" ? '"new"' : name;
}

function importsOf({ symbol, params, result }: Call): string[] {
  const returned = typeOf(result, "from page");
  const declared = params
    .filter(({ kind }) => kind !== "unit")
    .map((param, index) => `arg${index + 1}: ${typeOf(param, "to page")}`);
  const own =
    params.length === 0
      ? `readonly ${symbol}: ${returned};`
      : `${memberName(symbol)}(${declared.join(", ")}): ${returned};`;
  const closer = result.kind === "handle" ? result.closer : undefined;
  return closer === undefined ? [own] : [own, `${memberName(closer)}(arg1: object): void;`];
}

function senderOf({ name, value }: Channel): string {
  const param = value.kind === "unit" ? "" : `value: ${typeOf(value, "from page")}`;
  return `${memberName(name)}(${param}): void;`;
}

function members(lines: readonly string[]): string {
  return [...new Set(lines)].map((line) => `  ${line}\n`).join("");
}

const RECORD_OPTION = `  /** Takes a recording of the run, which \`rizzo debug --events\` replays. */
  record?(text: string): void;
`;

export function emitDeclarations({ calls, channels, isRecordable }: Description): string {
  const optional = calls.length === 0 ? "?" : "";
  return `
/** What the program declares with \`@extern\`. */
export interface Imports {
${members(calls.flatMap(importsOf))}}

/** Each takes a step for one event. It throws what ends the run, and after that does nothing. */
export interface Senders {
${members(channels.map(senderOf))}}

export interface Options {
  imports${optional}: Imports;
  /** Take standard output and standard error, which otherwise go to the console. */
  write?(text: string): void;
  writeError?(text: string): void;
${isRecordable ? RECORD_OPTION : ""}  /** With "manual", only \`advance\` moves time. */
  clock?: "real" | "manual";
  /** Of \`random_int\`. It is random by default. */
  seed?: bigint | number;
  /** The bytes of the heap: 64 MiB by default, and at most 2 GiB. */
  memory?: number;
  /** The module's bytes. By default they are loaded from beside this file. */
  wasm?: ArrayBuffer | Uint8Array;
}

export interface Run {
  readonly status: "running" | "finished" | "failed";
  readonly send: Senders;
  /** Moves time on, and takes a step for each tick of a clock on the way. */
  advance(milliseconds: bigint | number): void;
  /** The milliseconds to the next tick of a clock, if one will come. */
  nextDeadline(): number | undefined;
  /** The bytes of the heap that are in use. */
  memoryUsed(): number;
  /** Ends the run, and closes the handles that it holds. */
  stop(): void;
}

/** A runtime error, a full heap or a stack overflow. */
export class RizzoError extends Error {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

/** Runs a new instance of the program up to \`start_event_loop ()\`. */
export function start(options${optional}: Options): Promise<Run>;
`;
}
