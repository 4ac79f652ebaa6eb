/** The C between a program's rows and what its `@extern` declarations name. */
import { existsSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { type ForeignFunction, handleTypesOf } from "../../src/ir/foreign.js";
import type { HandleType, InHeader, Passed } from "../../src/ir/foreign.js";
import { type ChannelRow, foreignCalls, foreignChannels } from "../../src/ir/outside.js";
import type { Outside } from "../../src/ir/outside.js";
import { BuildError } from "../driver/build-error.js";
import { Writer } from "../emit/writer.js";

/** C allows these with a warning, but each means that a declaration is wrong. */
const REFUSED = [
  "implicit-function-declaration",
  "int-conversion",
  "incompatible-pointer-types",
  "discarded-qualifiers",
];

/** The C of each declaration claims to be in a file of this name and a number. */
export const PLACE_MARK = "rizzo-extern-";

export const SENT_TYPES: Readonly<Record<string, string>> = {
  int: "int64_t",
  float: "double",
  bool: "bool",
};

/** The declarations of the rows that the program holds, in the order of the rows. */
export function functionsOf(outside: Outside): ForeignFunction[] {
  const declared = new Map(outside.declared?.map((each) => [each.row, each]));
  return foreignCalls(outside).map(({ name }) => {
    const found = declared.get(name);
    if (found !== undefined) return found;
    throw new BuildError("printed IR has no `@extern` declarations, so it can only replay its C");
  });
}

/** By the number in each mark. */
export function placesOf(outside: Outside): (ForeignFunction | HandleType)[] {
  const functions = functionsOf(outside);
  return [...new Set([...functions.flatMap(handleTypesOf), ...functions])];
}

/** A header beside the source is named from `folder`, or else by its full path. */
function includeOf({ header, span }: InHeader, folder?: string): string {
  const beside = resolve(dirname(span.file), header);
  if (!existsSync(beside)) return `#include <${header}>`;
  const path = folder === undefined ? beside : relative(folder, beside).replaceAll(sep, "/");
  if (/["\n\r]|\?\?/.test(path)) throw new BuildError(`C cannot include the path ${path}`);
  return `#include "${path}"`;
}

/** Gives the C function's arguments for one of the row's, after the lines that they need. */
function writeArgument(out: Writer, passed: Passed, index: number): string[] {
  const value = `rzf_args[${index}]`;
  switch (passed.kind) {
    case "unit":
      return [];
    case "int":
      return [`${value}.integer`];
    case "bool":
      return [`(${value}.integer != 0)`];
    case "float":
      return [`${value}.real`];
    case "string":
      out.line(
        `const char *rzf_text${index} = rzf_${passed.isOptional ? "optional_" : ""}string(&${value});`,
      );
      return [`rzf_text${index}`];
    case "handle":
      return [`((${passed.type.pointerType})rzf_pointer(${value}.integer))`];
    case "array": {
      const [elements, count] = [`rzf_elements${index}`, `rzf_count${index}`];
      const read = `rzf_${passed.element}s(&${value}, &${count})`;
      out.line(`size_t ${count};`);
      out.line(`const ${SENT_TYPES[passed.element]} *${elements} = ${read};`);
      return [elements, count];
    }
  }
}

/** Gives the row's result, after the line that makes the call. */
function writeCall(out: Writer, result: Passed, call: string, closer: string): string {
  if (result.kind === "unit") {
    out.line(`(void)${call};`);
    return "rzw_int_value(0)";
  }
  if (result.kind === "handle") {
    out.line(`${result.type.pointerType} rzf_result = ${call};`);
    return `rzf_handle_result(rzf_result, ${closer})`;
  }
  out.line(`${SENT_TYPES[result.kind] ?? "const char *"} rzf_result = ${call};`);
  if (result.kind === "string") return "rzf_string_result(rzf_result)";
  return `rzw_${result.kind === "float" ? "float" : "int"}_value(rzf_result)`;
}

function writeWrapper(out: Writer, foreign: ForeignFunction, closer: string): void {
  const { row, symbol, params, result } = foreign;
  out.braces(`rz_value rzw_call_${row}(const rz_value *rzf_args)`, () => {
    out.line("(void)rzf_args;");
    out.line("rzf_enter();");
    const sent = params.filter(({ kind }) => kind !== "unit");
    const args = sent.flatMap((passed, index) => writeArgument(out, passed, index));
    const call = params.length === 0 ? symbol : `${symbol}(${args.join(", ")})`;
    out.line(`return rzf_leave(${writeCall(out, result, call, closer)});`);
  });
}

function writeCloser(out: Writer, { pointerType, closer }: HandleType, name: string): void {
  out.braces(`static inline void ${name}(void *rzf_closed)`, () => {
    out.line(`${pointerType} rzf_typed = rzf_closed;`);
    out.line(`(void)${closer ?? ""}(rzf_typed);`);
  });
}

function writeSender(out: Writer, { name, value }: ChannelRow, index: number): void {
  const param = value === "unit" ? "void" : `${SENT_TYPES[value]} rzf_sent`;
  const member = value === "unit" ? "" : `, .${value === "float" ? "real" : "integer"} = rzf_sent`;
  out.braces(`bool rizzo_send_${name}(${param})`, () => {
    out.line(`return rzf_queue_send((rzf_event){.channel = ${index}${member}});`);
  });
}

function writeRowTables(out: Writer, outside: Outside): void {
  const channels = foreignChannels(outside);
  const handlers = foreignCalls(outside).map(({ name }) => `rzw_call_${name}, `);
  const names = channels.map(({ name }) => `"${name}", `);
  out.line(`rzw_handler *const rzf_handlers[] = {${handlers.join("")}NULL};`);
  out.line(`const char *const rzf_channel_names[] = {${names.join("")}NULL};`);
  channels.forEach((row, index) => writeSender(out, row, index));
}

/** The headers, and a handler for each call. `mark` comes before the C of each declaration. */
export function writeCallWrappers(
  out: Writer,
  outside: Outside,
  mark: (place: InHeader, index: number) => void,
  folder?: string,
): void {
  const places = placesOf(outside);
  const includes = places.map((place) => includeOf(place, folder));
  for (const include of new Set(includes)) {
    const index = includes.indexOf(include);
    mark(places[index], index);
    out.line(include);
  }
  for (const warning of ["pragmas", "unknown-warning-option", "pointer-sign"]) {
    out.line(`#pragma GCC diagnostic ignored "-W${warning}"`);
  }
  for (const warning of REFUSED) out.line(`#pragma GCC diagnostic error "-W${warning}"`);
  places.forEach((place, index) => {
    mark(place, index);
    if ("pointerType" in place) return writeCloser(out, place, `rzf_close${index}`);
    const { result } = place;
    const closer = result.kind === "handle" ? `rzf_close${places.indexOf(result.type)}` : "NULL";
    writeWrapper(out, place, closer);
  });
}

/** To follow `foreign.h` and `queue.h`. */
export function emitWrappers(outside: Outside): string {
  const out = new Writer();
  if (outside.linkage?.isReplay) {
    for (const { name } of foreignCalls(outside)) {
      out.line(`rz_value rzw_call_${name}(const rz_value *args) { (void)args; abort(); }`);
    }
    writeRowTables(out, outside);
    return `#include <stdlib.h>\n${out.toString()}`;
  }
  const mark = (_: InHeader, index: number): void => out.line(`#line 1 "${PLACE_MARK}${index}"`);
  writeCallWrappers(out, outside, mark);
  out.line('#line 1 "rizzo-channels"');
  writeRowTables(out, outside);
  return out.toString();
}
