/** From a draft to its program, its IR and its C. */
import { emitProgram } from "../../../cbackend/emit/program.js";
import { printProgram } from "../../../src/ir/print.js";
import type { Diagnostic } from "../../../src/support/diagnostics/diagnostic.js";
import type { CheckedSources, Driver, FileContents } from "../../driver/driver.js";
import { Rejection } from "../../driver/errors.js";
import { programOfIr, programOfSource, type LoadedProgram } from "../../driver/program.js";
import { IR_NAME, SOURCE_NAME, type Draft, type Problem, type Translation } from "../protocol.js";

/** For the cells and the stack of one run, so that a run that only grows spares the tab. */
export const MEMORY_BUDGET = 2 ** 28;

export function fileOf(path: string, text: string): FileContents {
  return { path, bytes: new TextEncoder().encode(text) };
}

export function checkSource(driver: Driver, text: string): CheckedSources {
  return driver.checkDecoded([{ path: SOURCE_NAME, text }], { needsEntry: true });
}

/** One that lies in another file stands at the start, and names its place. */
export function problemsIn(path: string, diagnostics: readonly Diagnostic[]): Problem[] {
  return diagnostics.map(({ severity, span, message, hint }) => {
    const text = hint === undefined ? message : `${message}\nhint: ${hint}`;
    if (span.file === path) return { from: span.start, to: span.end, severity, message: text };
    return { from: 0, to: 0, severity, message: `${span.file}:${span.line}: ${text}` };
  });
}

/** Throws `Rejection`. */
export function load(driver: Driver, draft: Draft, options = { unchecked: false }): LoadedProgram {
  if (draft.ir !== undefined) return programOfIr(fileOf(IR_NAME, draft.ir), options);
  return programOfSource(checkSource(driver, draft.source), { level: draft.level });
}

function translating({ ir }: Draft, translate: () => string): Translation {
  try {
    return { problems: [], text: translate() };
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { problems: problemsIn(ir === undefined ? SOURCE_NAME : IR_NAME, error.diagnostics) };
  }
}

export function irOf(driver: Driver, draft: Draft): Translation {
  return translating(draft, () => printProgram(load(driver, draft).program));
}

export function cOf(driver: Driver, draft: Draft): Translation {
  return translating(draft, () => emitProgram(load(driver, draft).program, {}));
}
