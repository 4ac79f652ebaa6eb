/** Reads and checks a `.rcir` file. What the checker finds becomes a diagnostic at its line. */
import { CompileError, type Span } from "../../support/diagnostics/diagnostic.js";
import { type Change, Ledger } from "../check/ledger.js";
import type { SourceFile } from "../../support/source.js";
import { checkCounts } from "../check/counts.js";
import { IrError } from "../check/error.js";
import { checkSizes } from "../check/sizes.js";
import { checkStructure } from "../check/structure.js";
import type { Program, Variable } from "../ir.js";
import { printVariable } from "../print.js";
import { parseIr } from "./parse.js";

const MOST_CHANGES = 8;
const RUN_ANYWAY = "--unchecked runs it anyway";

function describeChange({ amount, cause, place }: Change): string {
  return `${cause} on line ${place.line} (${amount > 0 ? "+" : ""}${amount})`;
}

/** The variable's references along the path that the checker rejected. */
function accountOf(ledger: Ledger, error: IrError, variable: Variable): string {
  const changes = ledger.changesBefore(error.fn, error.node, variable);
  const shown = changes.slice(-MOST_CHANGES).map(describeChange);
  if (changes.length > MOST_CHANGES) shown.unshift("…");
  const owned = changes.reduce((sum, { amount }) => sum + amount, 0);
  return `${printVariable(variable)} is ${shown.join(", ")}, so this path owns ${owned} here`;
}

/** The checker's sentence starts with the variable that it is about. */
function explainImbalance(program: Program, error: IrError): string {
  const ledger = new Ledger(program);
  const variable = ledger
    .variablesAt(error.fn, error.node)
    .find((each) => error.problem.startsWith(`${printVariable(each)} `));
  return variable ? `${accountOf(ledger, error, variable)}; ${RUN_ANYWAY}` : RUN_ANYWAY;
}

function reportAtLine(check: () => void, hintFor?: (error: IrError) => string): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof IrError)) throw error;
    // The parser gives each node the span of its line.
    throw new CompileError(error.place as Span, error.problem, hintFor?.(error));
  }
}

/** Throws `CompileError`. `unchecked` skips the proof that counts balance, and nothing else. */
export function loadIr(source: SourceFile, { unchecked = false } = {}): Program {
  const program = parseIr(source);
  reportAtLine(() => checkStructure(program));
  reportAtLine(() => checkSizes(program));
  if (unchecked) return program;
  reportAtLine(
    () => checkCounts(program),
    (error) => explainImbalance(program, error),
  );
  return program;
}
