/** What the commands work on. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { Program } from "../../src/ir/ir.js";
import type { SourceFile } from "../../src/support/source.js";
import type { Stops } from "./stops.js";
import type { Timeline } from "./time/timeline.js";

export interface Subject {
  readonly program: Program;
  /** The file that a bare line number refers to comes first. */
  readonly sources: readonly SourceFile[];
  /** The source's top-level functions, by which inlined ones are found. */
  readonly definitions: readonly { readonly name: string; readonly span: Span }[];
}

export interface Context extends Subject {
  readonly timeline: Timeline;
  readonly stops: Stops;
  /** The frame that `print` looks in first. Each move sets it back to 0. */
  frame: number;
  /** Called now and then in a long run. Gives whether the user wants it stopped. */
  isInterrupted(): Promise<boolean>;
}

export interface Command {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly operand?: string;
  readonly summary: string;
  /** An empty line at a terminal does it again. */
  readonly repeats?: boolean;
  complete?(context: Context): readonly string[];
  /** Gives the lines to show. */
  run(context: Context, operand: string): string[] | Promise<string[]>;
}

/** A command that cannot be carried out as it was typed. */
export class CommandError extends Error {}

export function readNumber(operand: string, otherwise?: number): number {
  if (operand === "" && otherwise !== undefined) return otherwise;
  if (/^\d{1,15}$/.test(operand)) return Number(operand);
  throw new CommandError(
    operand === "" ? "a number is missing" : `\`${operand}\` is not a whole number`,
  );
}

/** How many rows a list may have. */
export function readLimit(operand: string, otherwise: number): number {
  return operand === "all" ? Infinity : readNumber(operand, otherwise);
}
