/** How an executable is given its options. `process/arguments.c` reads them. */
import type { Program } from "../src/ir/ir.js";
import { inputUseOf, takesArguments } from "../src/ir/outside.js";

export interface CommandLine {
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  /** Whether the run will read standard input. */
  readonly readsInput?: boolean;
}

/** As `rz_arguments_split` reads it. */
export function quoteWord(word: string): string {
  return `"${word.replace(/["\\]/g, "\\$&")}"`;
}

/** A program that never asks for its arguments is not given them. */
export function commandLineOf(
  program: Pick<Program, "outside">,
  options: readonly string[],
  ownArguments: readonly string[] = [],
): CommandLine {
  const { usesConsole, usesKeyboard } = inputUseOf(program);
  const readsInput = (usesConsole || usesKeyboard) && !options.includes("--events");
  if (!takesArguments(program)) return { args: options, env: process.env, readsInput };
  const env = { ...process.env, RIZZO_OPTIONS: options.map(quoteWord).join(" ") };
  return { args: ownArguments, env, readsInput };
}
