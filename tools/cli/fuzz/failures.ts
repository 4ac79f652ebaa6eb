/** Saving a failure, and saying how to see it again. */
import { flagsOf } from "../../../verify/fuzz/configurations.js";
import { needsNativeCode, type Finding, type Net } from "../../../verify/fuzz/finding.js";
import { saveCase, type SavedPaths } from "../../../verify/fuzz/save.js";
import type { Failure } from "../../../verify/fuzz/shrink.js";
import type { FuzzArguments } from "./options.js";
import { describeError } from "../../host/failure.js";

/** Where `diff` is not the command that shows the finding. */
const FILE_COMMANDS: Partial<Record<Net, string>> = { simulator: "sim", "cost bound": "explain" };

function shellWord(text: string): string {
  return /^[\w./=:@%+,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function pathWord(path: string): string {
  return shellWord(path.startsWith("-") ? `./${path}` : path);
}

function flagsFor(finding: Finding, args: FuzzArguments): string[] {
  const flags = finding.configuration ? [flagsOf(finding.configuration)] : [];
  if (!needsNativeCode(finding)) return flags;
  if (args.target !== undefined) flags.push("--target", args.target);
  if (args.cc !== undefined) flags.push("--cc", shellWord(args.cc));
  return args.sanitize ? [...flags, "--sanitize"] : flags;
}

function fileCommand(paths: SavedPaths, finding: Finding, args: FuzzArguments): string {
  const source = pathWord(paths.source);
  if (finding.net === "front end") return `rizzo check ${source}`;
  const flags = flagsFor(finding, args);
  if (finding.net === "size bound") return ["rizzo build --emit-c", source, ...flags].join(" ");
  const command = FILE_COMMANDS[finding.net] ?? "diff";
  return ["rizzo", command, source, "--events", pathWord(paths.events), ...flags].join(" ");
}

function seedCommand(seed: number, finding: Finding, args: FuzzArguments): string {
  const words = [`rizzo fuzz --seed ${seed} --count 1`, ...flagsFor(finding, args)];
  if (args.focus) words.push(`--focus ${args.focus}`);
  if (args["optimise-c"]) words.push("--optimise-c");
  return words.join(" ");
}

/** Gives the text that reports it. If it cannot be saved, the text holds the program itself. */
export function saveFailure(seed: number, failure: Failure, args: FuzzArguments): string {
  const { finding } = failure;
  const where = finding.configuration ? ` at ${flagsOf(finding.configuration)}` : "";
  const heading = `Seed ${seed} fails${where}, caught by the ${finding.net}:`;
  const again = `Find it again: ${seedCommand(seed, finding, args)}`;
  const noteFor = (paths: SavedPaths): string =>
    `Reproduce it: ${fileCommand(paths, finding, args)}\n${again}`;
  const report = (...rest: string[]): string =>
    `${[heading, finding.description, ...rest].join("\n")}\n\n`;

  const folder = args.o ?? ".";
  try {
    const paths = saveCase(folder, `fuzz-${seed}`, failure.case, noteFor);
    return report(`Written to ${paths.source} and ${paths.events}`, noteFor(paths));
  } catch (error) {
    const problem = `It could not be written to ${folder} (${describeError(error)}), so here it is:`;
    const { source, modules = [], events } = failure.case;
    const imported = modules.flatMap(({ path, text }) => [`Its module ${path}:`, text]);
    return report(problem, source, ...imported, "Its events:", events, again);
  }
}
