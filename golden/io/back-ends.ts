/** The ways to run the programs of `programs/`, all through the real command. */
import { execa } from "execa";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import { findCompiler } from "../../cbackend/index.js";
import { Process } from "./process.js";

export type BackEnd = "sim" | "run" | "build";

export const hasCompiler = (await findCompiler()) !== undefined;
export const BACK_ENDS: readonly BackEnd[] = hasCompiler ? ["sim", "build"] : ["sim"];

export function pathHere(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

const RIZZO = pathHere("../../bin/rizzo.js");
const scratch = mkdtempSync(join(tmpdir(), "rizzo-io-"));
afterAll(() => rmSync(scratch, { recursive: true }));
let scratchFiles = 0;

/** A new path each time, with a space and an accent in it. */
export function scratchPath(): string {
  return join(scratch, `café ${scratchFiles++}`);
}

const executables = new Map<string, string>();

async function executableOf(source: string): Promise<string> {
  let executable = executables.get(source);
  if (executable === undefined) {
    executable = scratchPath();
    const flags = process.env.RIZZO_SANITIZE === "1" ? ["--sanitize"] : [];
    await execa(process.execPath, [RIZZO, "build", source, "-o", executable, ...flags]);
    executables.set(source, executable);
  }
  return executable;
}

export async function commandOf(backEnd: BackEnd, program: string): Promise<string[]> {
  const source = pathHere(`programs/${program}.rizz`);
  if (backEnd === "build") return [await executableOf(source)];
  return [process.execPath, RIZZO, backEnd, source];
}

export async function start(
  backEnd: BackEnd,
  program: string,
  ...args: string[]
): Promise<Process> {
  return new Process([...(await commandOf(backEnd, program)), ...args]);
}

/** Whether a tool is there. If not, says which tests are left out. */
export async function hasTool(tool: string, version: RegExp, tests: string): Promise<boolean> {
  const { stdout } = await execa(tool, ["--version"], { reject: false, stdin: "ignore" });
  const isThere = version.test(String(stdout));
  if (!isThere) process.stderr.write(`SKIPPED: ${tests}, which need \`${tool}\`\n`);
  return isThere;
}
