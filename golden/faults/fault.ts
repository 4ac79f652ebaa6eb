/** A planted fault, and how it is written into a file's text. */
import type { Configuration } from "../../verify/fuzz/configurations.js";
import type { Focus } from "../../verify/generator/index.js";

export type Part = "counting" | "optimiser" | "machine" | "C runtime" | "shipped";

export interface Fault {
  readonly name: string;
  readonly part: Part;
  /** From the root of the package. */
  readonly file: string;
  /** Must occur exactly once. White space matches any other, so reformatting is harmless. */
  readonly find: string;
  readonly replace: string;
  /** These two only spare the search the programs that cannot show the fault. */
  readonly configuration: Configuration;
  readonly focus?: Focus;
}

export type Patch = Pick<Fault, "file" | "find" | "replace">;

export class StalePatch extends Error {}

function patternOf(text: string): RegExp {
  const escaped = text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(escaped.replace(/\s+/g, "\\s+"), "g");
}

export function plant({ file, find, replace }: Patch, text: string): string {
  const pattern = patternOf(find);
  const places = text.match(pattern)?.length ?? 0;
  if (places !== 1) throw new StalePatch(`${file} has \`${find}\` ${places} times, not once`);
  return text.replace(pattern, () => replace);
}
