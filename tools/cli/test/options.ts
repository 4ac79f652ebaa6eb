import type { Argv, InferredOptionTypes, Options } from "yargs";
import * as shared from "../options.js";
import { WATCH_OPTIONS } from "../watch/options.js";

const group = "Tests:";
const timeout = shared.textOption(group, "Fail a test after these seconds: 60, or 0 for never");

function parseSeconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new Error(`--timeout takes a number of seconds, not \`${text}\``);
}

const TEST_OPTIONS = {
  only: shared.textOption(group, "Run only the tests whose name or file holds this text"),
  update: { type: "boolean", group, describe: "Write what each program prints to its .out file" },
  diff: { type: "boolean", group, describe: "Also compare the back ends on each test" },
  timeout: { ...timeout, coerce: (value: string) => parseSeconds(timeout.coerce(value)) },
  seed: { ...shared.EVENT_OPTIONS.seed, group },
  ...WATCH_OPTIONS,
  ...shared.NATIVE_OPTIONS,
} as const satisfies Record<string, Options>;

export type TestArguments = shared.ProgramArguments & InferredOptionTypes<typeof TEST_OPTIONS>;

export function withTestOptions(parser: Argv): Argv<TestArguments> {
  return parser
    .positional("files", {
      describe: "Folders, sources and scripts to test, and C files to link",
      type: "string",
      array: true,
      default: [] as string[],
      defaultDescription: "this folder",
    })
    .options({ ...TEST_OPTIONS, ...shared.PROGRAM_OPTIONS });
}

/** Without the C files. */
export function testedPaths({ files }: TestArguments): string[] {
  const paths = files.filter((path) => !path.endsWith(".c"));
  return paths.length > 0 ? paths : ["."];
}
