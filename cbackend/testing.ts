/** For tests: from source text to a finished native run. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Program } from "../src/ir/ir.js";
import { compileProgram } from "../src/pipeline.js";
import type { Counters } from "../src/trace/trace.js";
import { typedProgram } from "../src/types/testing.js";
import { type Compiler, type NativeOptions, buildExecutable, findCompiler } from "./index.js";

export const compiler = await findCompiler();

export interface Run {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function compile(text: string, level: 0 | 2, path?: string): Program {
  return compileProgram(typedProgram(text, path), { level, check: true });
}

export function build(program: Program, options: NativeOptions = {}): Promise<string> {
  if (!compiler) throw new Error("this test needs a C compiler");
  return buildExecutable(program, options, compiler);
}

/** Writes the shell commands to `path`, to be run in a C compiler's place. */
export async function scriptAsCompiler(path: string, commands: string): Promise<Compiler> {
  writeFileSync(path, `#!/bin/sh\n${commands}\n`, { mode: 0o755 });
  return (await findCompiler(path))!;
}

export function execute(command: string, args: readonly string[] = [], input = ""): Run {
  const { status, stdout, stderr } = spawnSync(command, args, { input, encoding: "utf8" });
  return { status, stdout, stderr };
}

export async function inScratchFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "rizzo-test-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function runCounted(
  program: Program,
  input = "",
): Promise<Run & { readonly counters: Counters }> {
  const executable = await build(program, { counters: true });
  return inScratchFolder((folder) => {
    const stats = join(folder, "stats.json");
    const run = execute(executable, ["--stats", stats], input);
    return { ...run, counters: JSON.parse(readFileSync(stats, "utf8")) as Counters };
  });
}
