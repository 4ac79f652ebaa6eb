import type { InferredOptionTypes } from "yargs";
import { formatPlace, type Place } from "../../../src/support/diagnostics/diagnostic.js";
import { printable } from "../../../src/support/diagnostics/render.js";
import { defineCommand } from "../command.js";
import { EXIT_STATUS } from "../../host/failure.js";
import { GROUP, withProgram, type ProgramArguments } from "../options.js";
import { print } from "../../host/print.js";

const OPTIONS = {
  productive: {
    type: "boolean",
    group: GROUP.result,
    describe: "Prove that the start and every step end",
  },
  types: { type: "boolean", group: GROUP.result, describe: "List each definition's type" },
  json: { type: "boolean", group: GROUP.result, describe: "Print one JSON object, for tools" },
} as const;

type CheckArguments = ProgramArguments & InferredOptionTypes<typeof OPTIONS>;

interface TrustedDefinition extends Place {
  readonly name: string;
}

function describeProof(trusted: readonly TrustedDefinition[]): string {
  if (trusted.length === 0) return "The start and every step end.\n";
  const lines = trusted.map((each) => `  ${each.name} (${printable(formatPlace(each))})\n`);
  return `The start and every step end, if these \`@trusted\` definitions do:\n${lines.join("")}`;
}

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
  let trusted: TrustedDefinition[] | undefined;
  if (args.productive && checked.program) {
    const { productivity } = await import("../../../src/termination/index.js");
    const proof = productivity(checked.program);
    if (proof.errors.length > 0) {
      checked = {
        sources: checked.sources,
        diagnostics: [...checked.diagnostics, ...proof.errors],
      };
    } else {
      trusted = proof.trusted.map(({ binder: { name, span } }) => {
        return { name, file: span.file, line: span.line, column: span.column };
      });
    }
  }
  if (memory === "constant-time" && checked.program) {
    const { placesOutsideBound } = await import("../../../src/types/warnings/outside-bound.js");
    const diagnostics = [...checked.diagnostics, ...placesOutsideBound(checked.program)];
    checked = { ...checked, diagnostics };
  }
  const types = args.types ? listTypes(checked) : undefined;
  if (args.json) {
    print(`${JSON.stringify({ diagnostics: listDiagnostics(checked), types, trusted })}\n`);
  } else {
    printDiagnostics(checked.diagnostics, checked.sources);
    print((types ?? []).map(({ name, type }) => `${name} : ${type}\n`).join(""));
    if (trusted) print(describeProof(trusted));
  }
  return checked.program ? EXIT_STATUS.success : EXIT_STATUS.error;
}

export const checkCommand = defineCommand({
  usage: "check <files..>",
  summary: "Report errors and warnings; needs no entry",
  examples: [
    ["$0 check app.rizz --types", "Show what was inferred"],
    ["$0 check app.rizz --json", "Give the diagnostics to a tool"],
    ["$0 check app.rizz --productive", "Prove that no step runs for ever"],
    ["$0 check app.rizz --memory constant-time", "List what is outside the bound"],
  ],
  options: (parser) => withProgram(parser).options(OPTIONS),
  execute: check,
});
