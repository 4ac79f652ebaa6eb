/** Finds the golden cases. `golden/README.md` describes their files. */
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { inputUseOf, scriptedRows } from "../../src/ir/outside.js";
import type { Program } from "../../src/ir/ir.js";
import { parseScript, scriptOfInput, type EventScript } from "../../src/events/script.js";
import { packageRoot } from "../../cbackend/package-root.js";
import { decodeSource, type SourceFile } from "../../src/support/source.js";
import { bytesToText } from "../../src/support/values/bytes.js";

export interface GoldenCase {
  /** Its path in the package, without the extension. */
  readonly name: string;
  readonly source: SourceFile;
  readonly output: string;
  readonly status: number;
  /** Text that the error must contain, or "" if there must be no error. */
  readonly errorText: string;
  readonly rejectedAtLine?: number;
  /** The optimisations that it runs without. */
  readonly disabled: readonly string[];
  /** For a program that reads only lines, `use` may be left out. */
  script(program?: Program): EventScript;
}

const EXTENSION = ".rizz";
const CASE_FOLDERS = ["golden", "examples"];
/** Their programs need a live terminal, a socket, C or `rizzo new`, and have tests of their own. */
const LIVE_FOLDERS = [
  "golden/io/",
  "examples/firmware/",
  "examples/sqlite/",
  "examples/starter/",
  "examples/web/",
];
/** A file that cases import, and that is no case itself. */
const MODULE_MARK = /^\/\/ module$/m;

function readSource(path: string): SourceFile {
  return decodeSource(path, readFileSync(join(packageRoot(), path)));
}

function exists(path: string): boolean {
  return existsSync(join(packageRoot(), path));
}

function bytesOrEmpty(path: string): string {
  return exists(path) ? readFileSync(join(packageRoot(), path), "latin1") : "";
}

function scriptOf(name: string, program?: Program): EventScript {
  const rows = program && scriptedRows(program.outside);
  return exists(`${name}.events`)
    ? parseScript(readSource(`${name}.events`), undefined, rows)
    : scriptOfInput(bytesOrEmpty(`${name}.in`), program && inputUseOf(program));
}

export function loadCase(name: string, source = readSource(name + EXTENSION)): GoldenCase {
  const header = (key: string): string | undefined =>
    new RegExp(`^// ${key}: (.*)$`, "m").exec(source.text)?.[1];
  const rejectedAtLine = header("rejected-at-line");
  const errorText = header("stderr")?.trim() ?? "";
  if (rejectedAtLine !== undefined && errorText === "") {
    throw new Error(`${source.path} is to be rejected, so it needs a \`// stderr: TEXT\` line`);
  }
  return {
    name,
    source,
    output: bytesToText(bytesOrEmpty(`${name}.out`)),
    status: Number(header("exit") ?? 0),
    errorText,
    rejectedAtLine: rejectedAtLine === undefined ? undefined : Number(rejectedAtLine),
    disabled: header("disable")?.split(" ") ?? [],
    script: (program) => ({
      ...scriptOf(name, program),
      arguments: /(?:^| )-- (.*)/.exec(header("options") ?? "")?.[1].split(" "),
    }),
  };
}

/** These take seconds each, and differ from the others only in their depth. */
export function isDeep({ name }: GoldenCase): boolean {
  return /stack-overflow|deep|long-chain/.test(name);
}

/** These call much of the library, so their C takes seconds to build. */
export function isLarge({ name }: GoldenCase): boolean {
  return name.startsWith("examples/") || name.startsWith("golden/library/");
}

/** One in `stride` of the cases. `RIZZO_STRIDE` overrides it, so that 1 gives them all. */
export function sampleOf(cases: readonly GoldenCase[], stride = 1): GoldenCase[] {
  const step = Number(process.env.RIZZO_STRIDE ?? stride);
  if (!Number.isInteger(step) || step < 1) throw new Error("RIZZO_STRIDE must be 1 or more");
  return cases.filter((_, index) => index % step === 0);
}

/** The cases in these folders of the package, at any depth. */
export function findCases(folders: readonly string[] = CASE_FOLDERS): GoldenCase[] {
  const pathsIn = (folder: string): string[] =>
    readdirSync(join(packageRoot(), folder), { recursive: true, encoding: "utf8" }).map(
      (path) => `${folder}/${path}`,
    );
  return folders
    .flatMap(pathsIn)
    .filter((path) => path.endsWith(EXTENSION))
    .filter((path) => !LIVE_FOLDERS.some((folder) => path.startsWith(folder)))
    .sort()
    .map(readSource)
    .filter(({ text }) => !MODULE_MARK.test(text))
    .map((source) => loadCase(source.path.slice(0, -EXTENSION.length), source));
}
