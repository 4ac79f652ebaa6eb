/** A program as a library for a page: the C library as WebAssembly, an ES module, and its types. */
import { readFile } from "node:fs/promises";
import type { Passed } from "../../src/ir/foreign.js";
import type { Program } from "../../src/ir/ir.js";
import type { ChannelRow } from "../../src/ir/outside.js";
import { buildAlone } from "../driver/build.js";
import type { Compiler } from "../driver/compiler.js";
import { functionsOf } from "../foreign/wrappers.js";
import { emitLibrary, LIBRARY_BANNER } from "../library/index.js";
import { sendersOf } from "../library/senders.js";
import { scriptPath } from "../scripts.js";
import { runtimeFile } from "../units.js";
import { emitDeclarations } from "./declarations.js";
import type { Crossing, Description } from "./page/description.js";
import { emitImports } from "./wrappers.js";

export interface WebOptions {
  /** The name of the `.wasm` file, which lies beside the ES module. */
  readonly wasmName: string;
  readonly recordable?: boolean;
}

export interface WebLibrary {
  readonly wasm: Uint8Array;
  readonly module: string;
  readonly declarations: string;
}

const PREFIX = "app";
const HEADER_NAME = "app.h";
const CALLED_BY_PAGE = ["advance", "next_deadline", "stop", "last_error", "memory_used"];

/** The stack has room for four times the limit in `exports.c`. Past its end, the module traps. */
const FLAGS = `
  -std=c11 -ffp-contract=off -w -Os -mbulk-memory -nostartfiles
  -Wl,--no-entry,--export-table,--strip-all,--stack-first,-z,stack-size=1048576`
  .trim()
  .split(/\s+/);

function crossingOf(passed: Passed): Crossing {
  if (passed.kind !== "handle") return passed;
  return { kind: "handle", isOptional: passed.isOptional, closer: passed.type.closer };
}

function eventOf({ value }: ChannelRow): Crossing {
  return value === "string" || value === "handle"
    ? { kind: value, isOptional: false }
    : { kind: value };
}

function describe({ outside }: Program, { recordable = false }: WebOptions): Description {
  return {
    calls: functionsOf(outside).map(({ row, symbol, params, result }) => ({
      row,
      symbol,
      params: params.map(crossingOf),
      result: crossingOf(result),
    })),
    channels: sendersOf(outside, PREFIX).map(({ row }) => ({
      name: row.name,
      value: eventOf(row),
    })),
    isRecordable: recordable,
  };
}

async function buildWasm(
  program: Program,
  { channels, isRecordable }: Description,
  compiler: Compiler,
): Promise<Uint8Array> {
  const { source, header } = emitLibrary(program, {
    prefix: PREFIX,
    headerName: HEADER_NAME,
    recordable: isRecordable,
    target: "wasm32",
    calls: emitImports(functionsOf(program.outside)),
  });
  const text =
    source.replace(`#include "${HEADER_NAME}"`, () => header) +
    runtimeFile("platform/web/exports.c");
  const exported = [...CALLED_BY_PAGE, ...channels.map(({ name }) => `send_${name}`)];
  const flags = [
    ...FLAGS,
    `-DRZ_PAGE_CAN_RECORD=${Number(isRecordable)}`,
    ...exported.map((name) => `-Wl,--export=${PREFIX}_${name}`),
  ];
  return readFile(await buildAlone(text, flags, { target: "wasm32" }, compiler));
}

async function emitModule(description: Description, { wasmName }: WebOptions): Promise<string> {
  const url = `new URL(${JSON.stringify(`./${wasmName}`)}, import.meta.url)`;
  return `${await readFile(scriptPath("page"), "utf8")}
const PROGRAM = ${JSON.stringify(description)};

export function start(options = {}) {
  return startProgram(PROGRAM, ${url}, options);
}
`;
}

/** Throws a `CompileError` if the program does what a library cannot, or a `BuildError`. */
export async function buildWebLibrary(
  program: Program,
  options: WebOptions,
  compiler: Compiler,
): Promise<WebLibrary> {
  const description = describe(program, options);
  return {
    wasm: await buildWasm(program, description, compiler),
    module: LIBRARY_BANNER + (await emitModule(description, options)),
    declarations: LIBRARY_BANNER + emitDeclarations(description),
  };
}
