/** From a caller's options to the compiler's own. The caller may be plain JavaScript. */
import { scriptOfInput, type EventScript } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { inputUseOf } from "../../src/ir/outside.js";
import { MEMORY_MODES } from "../../src/ir/memory.js";
import { OPTIMISATION_NAMES, type CompileOptions } from "../../src/pipeline.js";
import { textToBytes } from "../../src/support/values/bytes.js";
import type { FileContents } from "../driver/driver.js";
import { Rejection } from "../driver/errors.js";
import { scriptOfFile } from "../driver/program.js";
import type * as Api from "./rizzo.js";

const LONE_SOURCE_PATH = "main.rizz";
const SCRIPT_PATH = "events";

function requireOneOf(option: string, value: unknown, choices: readonly unknown[]): void {
  if (choices.includes(value)) return;
  throw new RangeError(`${option} takes one of ${choices.join(", ")}, not ${String(value)}`);
}

export function compileOptionsOf(options: Api.CompileOptions): CompileOptions {
  const { level = 2, disable = [], memory = "eager", heapLimit } = options;
  requireOneOf("level", level, [0, 2]);
  requireOneOf("memory", memory, MEMORY_MODES);
  for (const name of disable) requireOneOf("disable", name, OPTIMISATION_NAMES);
  if (heapLimit !== undefined) {
    requireOneOf("with a heapLimit, memory", memory, ["constant-time"]);
    if (!Number.isSafeInteger(heapLimit) || heapLimit <= 0) {
      throw new RangeError(`heapLimit takes a positive number of bytes, not ${heapLimit}`);
    }
  }
  return { level, disabled: disable, memory, heapLimit };
}

/** The text is then read as a file is: with any line ending, less a byte-order mark. */
export function fileOf({ path, text }: Api.Source): FileContents {
  return { path, bytes: Buffer.from(text) };
}

export function sourcesOf(given: string | readonly Api.Source[]): readonly Api.Source[] {
  if (typeof given === "string") return [{ path: LONE_SOURCE_PATH, text: given }];
  if (Array.isArray(given) && given.every(isSource)) return given;
  throw new TypeError("sources is a string, or an array of { path, text }");
}

/** The text may also be the bytes of a file, which are decoded as the command decodes them. */
function isSource(source: Partial<Record<keyof Api.Source, unknown>> | undefined): boolean {
  const isText = typeof source?.text === "string" || source?.text instanceof Uint8Array;
  return isText && typeof source?.path === "string";
}

function parseEvents(text: string, program: Program): EventScript {
  const warn = (warning: string): void => process.emitWarning(warning, "RizzoWarning");
  try {
    return scriptOfFile(fileOf({ path: SCRIPT_PATH, text }), warn, program);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    throw new SyntaxError(error.message, { cause: error });
  }
}

export function scriptOf(options: Api.RunOptions, program: Program): EventScript {
  const { input, events, seed } = options;
  if (input !== undefined && events !== undefined) {
    throw new TypeError("give input or events, not both");
  }
  if (typeof seed === "number") throw new TypeError(`seed takes a bigint, such as 1n, not ${seed}`);
  const script =
    events === undefined
      ? scriptOfInput(textToBytes(input ?? ""), inputUseOf(program))
      : parseEvents(events, program);
  return { ...script, seed: BigInt.asUintN(64, seed ?? script.seed ?? 0n) };
}
