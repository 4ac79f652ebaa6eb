import type { InferredOptionTypes } from "yargs";
import { defineCommand } from "../command.js";
import { EXIT_STATUS } from "../../host/failure.js";
import { GROUP, withProgram, type ProgramArguments } from "../options.js";
import { print } from "../../host/print.js";

const OPTIONS = {
  types: { type: "boolean", group: GROUP.result, describe: "List each definition's type" },
  json: { type: "boolean", group: GROUP.result, describe: "Print one JSON object, for tools" },
} as const;

type CheckArguments = ProgramArguments & InferredOptionTypes<typeof OPTIONS>;

async function check(args: CheckArguments): Promise<number> {
  const { compileOptionsOf } = await import("../compile.js");
  const { checkSources } = await import("../inputs.js");
  const { listDiagnostics, listTypes } = await import("../../driver/listing.js");
  const { loweringErrors } = await import("../../../src/lower/limits.js");
  const { printDiagnostics } = await import("../../host/report.js");

  // Checking optimises nothing, but a misspelt option is wrong on every command.
  const { memory } = compileOptionsOf(args);
  let checked = checkSources(args, { needsEntry: false });
  const beyondLimits = checked.program ? loweringErrors(checked.program) : [];
  if (beyondLimits.length > 0) {
    checked = { sources: checked.sources, diagnostics: [...checked.diagnostics, ...beyondLimits] };
  }
  if (memory === "constant-time" && checked.program) {
    const { placesOutsideBound } = await import("../../../src/types/warnings/outside-bound.js");
    const diagnostics = [...checked.diagnostics, ...placesOutsideBound(checked.program)];
    checked = { ...checked, diagnostics };
  }
  const types = args.types ? listTypes(checked) : undefined;
  if (args.json) {
    print(`${JSON.stringify({ diagnostics: listDiagnostics(checked), types })}\n`);
  } else {
    printDiagnostics(checked.diagnostics, checked.sources);
    print((types ?? []).map(({ name, type }) => `${name} : ${type}\n`).join(""));
  }
  return checked.program ? EXIT_STATUS.success : EXIT_STATUS.error;
}

export const checkCommand = defineCommand({
  usage: "check <files..>",
  summary: "Report errors and warnings; needs no entry",
  examples: [
    ["$0 check app.rizz --types", "Show what was inferred"],
    ["$0 check app.rizz --json", "Give the diagnostics to a tool"],
    ["$0 check app.rizz --memory constant-time", "List what is outside the bound"],
  ],
  options: (parser) => withProgram(parser).options(OPTIONS),
  execute: check,
});
