/** When a run of a golden case passes. */
import assert from "node:assert/strict";
import { formatRuntimeError } from "../src/trace/runtime-error.js";
import type { GoldenCase } from "../verify/testing/cases.js";
import type { CaseRun } from "../verify/testing/runs.js";

export function assertPasses(golden: GoldenCase, run: CaseRun): void {
  const { output, status, error, counters } = run;
  const errorText = error ? formatRuntimeError(error) : "";
  assert.equal(output, golden.output);
  if (golden.errorText === "") assert.equal(errorText, "");
  assert(errorText.includes(golden.errorText), `"${errorText}" lacks "${golden.errorText}"`);
  assert(!error?.fault, errorText);
  assert.equal(status, golden.status);
  if (!error) assert.equal(counters.liveAtExit, 0, "cells are live at exit");
}
