/** From the command line to the work that it asks for. */
import yargs from "yargs";
import manifest from "../../package.json" with { type: "json" };
import type { Command, Work } from "./command.js";
import { buildCommand } from "./commands/build.js";
import { checkCommand } from "./commands/check.js";
import { dapCommand } from "./commands/dap.js";
import { debugCommand } from "./commands/debug.js";
import { diffCommand } from "./commands/diff.js";
import { explainCommand } from "./commands/explain.js";
import { fmtCommand } from "./commands/fmt.js";
import { fuzzCommand } from "./commands/fuzz.js";
import { irCommand } from "./commands/ir.js";
import { lspCommand } from "./commands/lsp.js";
import { newCommand } from "./commands/new.js";
import { playgroundCommand } from "./commands/playground.js";
import { runCommand } from "./commands/run.js";
import { simCommand } from "./commands/sim.js";
import { testCommand } from "./commands/test.js";
import { viewCommand } from "./commands/view.js";
import { usageFailure } from "../host/failure.js";

const COMMANDS: readonly Command[] = [
  runCommand,
  buildCommand,
  simCommand,
  checkCommand,
  testCommand,
  newCommand,
  fmtCommand,
  irCommand,
  diffCommand,
  fuzzCommand,
  debugCommand,
  viewCommand,
  explainCommand,
  playgroundCommand,
  lspCommand,
  dapCommand,
];

/** For these, what follows `--` is the program's arguments. */
const RUNNING_COMMANDS = ["run", "sim", "diff", "debug", "view", "explain"];

const HELP_COLUMNS = 100;

const STATUS_HELP =
  "Exit status: 0 success, 1 a compile or runtime error, 2 wrong usage or an unusable file, " +
  "3 the back ends differ. Otherwise run and sim give the program's own status.";

const NO_FILES = "name a source file (%s given, at least %s needed)";

/** yargs takes plural forms here, which its declared types leave out. */
const PLAINER_MESSAGES = {
  "Not enough non-option arguments: got %s, need at least %s": { one: NO_FILES, other: NO_FILES },
} as unknown as Record<string, string>;

/** As with a C compiler, a short option's value may follow it directly: `-O0`, `-Ilib`. */
function separateShortValue(argument: string): string {
  return argument.replace(/^-([OIlo])(?!=)(.+)$/s, "-$1=$2");
}

/**
 * yargs drops the files after `--` and one named `-`, and takes one named `help` for a request. So
 * `--` becomes an option that does nothing, and those words are parsed behind a mark, which no real
 * argument can hold.
 */
const MARK = "\0";

function wordsToParse(commandLine: readonly string[]): string[] {
  const end = commandLine.indexOf("--");
  if (end < 0) {
    return commandLine.map((word, index) => {
      const isFile = word === "-" || (word === "help" && index > 1);
      return isFile ? MARK + word : separateShortValue(word);
    });
  }
  const files = commandLine.slice(end + 1).map((file) => MARK + file);
  return [...wordsToParse(commandLine.slice(0, end)), `--${MARK}`, ...files];
}

function unmarked(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unmarked);
  return typeof value === "string" ? value.replaceAll(MARK, "") : value;
}

function removeMarks(args: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(args)) args[name] = unmarked(value);
}

/** Where no file comes before `--`, the words after it are still the files. */
function separateArguments(args: Record<string, unknown>, commandLine: readonly string[]): void {
  const end = commandLine.indexOf("--");
  if (end < 0 || !RUNNING_COMMANDS.includes((args._ as string[])[0])) return;
  const words = commandLine.slice(end + 1);
  const files = args.files as string[];
  if (files.length === words.length) return;
  args.files = files.slice(0, files.length - words.length);
  args.arguments = words;
}

/** Gives nothing if the command line asked only for help or the version, which are then printed. */
export function parseCommandLine(commandLine: readonly string[]): Work | undefined {
  let chosen: Work | undefined;
  const parser = yargs(wordsToParse(commandLine))
    .scriptName("rizzo")
    .usage("Compile and run Rizzo programs.\n\nUsage: $0 <command> FILE... [options]")
    .locale("en")
    .updateStrings(PLAINER_MESSAGES)
    .parserConfiguration({
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "greedy-arrays": false,
      "parse-positional-numbers": false,
    })
    .option(MARK, { type: "boolean", hidden: true })
    .middleware(removeMarks, true)
    .middleware((args) => separateArguments(args, commandLine));
  for (const command of COMMANDS) command(parser, (work) => (chosen = work));
  parser
    .example("$0 run examples/echo.rizz", "Compile to native code and run")
    .example("$0 diff --help", "Show a command's options")
    .epilogue(STATUS_HELP)
    .demandCommand(1, "name a command, as in `rizzo run FILE`")
    .recommendCommands()
    .strictCommands()
    .strictOptions()
    .version(manifest.version)
    .alias("help", "h")
    .wrap(HELP_COLUMNS)
    .exitProcess(false)
    .fail((message) => {
      throw usageFailure(message, "`rizzo --help` and `rizzo COMMAND --help` list what is taken");
    })
    .parseSync();
  return chosen;
}
