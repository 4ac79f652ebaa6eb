/** How an executable is given its options. `process/arguments.c` reads them. */
import type { Program } from "../src/ir/ir.js";
import { takesArguments } from "../src/ir/outside.js";

export interface CommandLine {
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
}

/** A program that never asks for its arguments is not given them. */
export function commandLineOf(
  program: Pick<Program, "outside">,
  options: readonly string[],
  ownArguments: readonly string[] = [],
): CommandLine {
  if (!takesArguments(program)) return { args: options, env: process.env };
  const quoted = options.map((word) => `"${word.replace(/["\\]/g, "\\$&")}"`);
  return { args: ownArguments, env: { ...process.env, RIZZO_OPTIONS: quoted.join(" ") } };
}
