/** Reads the lines of a stored trace, trusting nothing in them. Keys it does not know are kept. */
import { TRACE_HEADER, type TraceRecord } from "../../src/trace/trace.js";

/** The message is about the line that was being parsed. */
export class TraceError extends Error {}

/** Gives what is wrong with a value, as the path to the part and a complaint. */
type Check = (value: unknown) => string | undefined;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function expecting(what: string, test: (value: unknown) => boolean): Check {
  return (value) => {
    if (test(value)) return undefined;
    return value === undefined ? " is missing" : ` must be ${what}`;
  };
}

const MAX_NUMBER = 1e14;

const text = expecting("a string", (value) => typeof value === "string");
const flag = expecting("true or false", (value) => typeof value === "boolean");
const anyList = expecting("an array", Array.isArray);
const anyObject = expecting("an object", isObject);
const integer = expecting("a whole number", Number.isSafeInteger);
const natural = expecting(
  "a whole number from 0 to 10^14",
  (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MAX_NUMBER,
);

function orNull(check: Check): Check {
  return (value) => (value === null ? undefined : check(value));
}

function optional(check: Check): Check {
  return (value) => (value === undefined ? undefined : check(value));
}

function listOf(check: Check): Check {
  return (value) => {
    if (!Array.isArray(value)) return anyList(value);
    const index = value.findIndex((item) => check(item) !== undefined);
    return index < 0 ? undefined : `[${index}]${check(value[index])}`;
  };
}

function objectOf(checks: Record<string, Check>): Check {
  const entries = Object.entries(checks);
  return (value) => {
    if (!isObject(value)) return anyObject(value);
    for (const [key, check] of entries) {
      const fault = check(value[key]);
      if (fault !== undefined) return `.${key}${fault}`;
    }
    return undefined;
  };
}

const counters: Check = (value) => {
  const names = ["steps", "liveAtExit", ...(isObject(value) ? Object.keys(value) : [])];
  return objectOf(Object.fromEntries(names.map((name) => [name, natural])))(value);
};

const COMMON = { output: text, sent: listOf(objectOf({ port: natural, text })), counters };

const checkSnapshot = objectOf({
  at: expecting(
    "start, step, end or exit",
    (at) => at === "start" || at === "step" || at === "end",
  ),
  step: natural,
  event: orNull(objectOf({ channel: integer, value: text })),
  cells: listOf(
    objectOf({
      id: natural,
      kind: text,
      name: text,
      tag: integer,
      count: natural,
      fields: listOf(text),
    }),
  ),
  signals: listOf(objectOf({ number: natural, cell: natural, updated: flag })),
  freeList: optional(listOf(natural)),
  ...COMMON,
});

const place = objectOf({ file: text, line: natural, column: natural });

const checkExit = objectOf({
  status: natural,
  error: orNull(objectOf({ place, message: text })),
  ...COMMON,
});

function parseObject(line: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function checkHeader(line: string): void {
  const header = parseObject(line);
  if (header?.format !== TRACE_HEADER.format || typeof header.version !== "number") {
    throw new TraceError(`this is not a trace, which starts ${JSON.stringify(TRACE_HEADER)}`);
  }
  if (header.version !== TRACE_HEADER.version) {
    const readable = `this Rizzo reads version ${TRACE_HEADER.version}`;
    throw new TraceError(`the trace has version ${header.version}, and ${readable}`);
  }
}

export function parseRecord(line: string): TraceRecord {
  const value = parseObject(line);
  if (value === undefined) throw new TraceError("this line is not a whole JSON object");
  const fault = value.at === "exit" ? checkExit(value) : checkSnapshot(value);
  if (fault !== undefined) throw new TraceError(fault.slice(".".length));

  const record = value as unknown as TraceRecord;
  const cells = record.at === "exit" ? [] : record.cells;
  const misplaced = cells.findIndex((cell, index) => index > 0 && cell.id <= cells[index - 1].id);
  if (misplaced >= 0) throw new TraceError(`cells[${misplaced}].id must be above the id before it`);
  return record;
}
