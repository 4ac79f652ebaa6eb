import type { InferredOptionTypes, Options } from "yargs";
import { GROUP, COMPILER_OPTIONS, PROGRAM_OPTIONS, textOption } from "../options.js";

const CAMPAIGN = "Campaign:";

/** So that the last seed of any campaign is still exact. */
const MAX_DIGITS = 15;

function checkedOption<T>(
  describe: string,
  parse: (text: string) => T,
): Options & { coerce: (value: string | string[]) => T } {
  const option = textOption(CAMPAIGN, describe);
  return { ...option, coerce: (value: string | string[]) => parse(option.coerce(value)) };
}

function parseWhole(name: string, least: number, text: string): number {
  if (/^\d+$/.test(text) && text.length <= MAX_DIGITS && Number(text) >= least) return Number(text);
  throw new Error(
    `${name} takes a whole number from ${least}, of at most ${MAX_DIGITS} digits, not \`${text}\``,
  );
}

function parseFocus(text: string): "functional" | "reactive" {
  if (text === "functional" || text === "reactive") return text;
  throw new Error(`--focus takes functional or reactive, not \`${text}\``);
}

export const FUZZ_OPTIONS = {
  seed: checkedOption("The first program's seed; random by default", (text) =>
    parseWhole("--seed", 0, text),
  ),
  count: checkedOption("How many programs, of consecutive seeds; 100 by default", (text) =>
    parseWhole("--count", 1, text),
  ),
  focus: checkedOption("Only functional or only reactive programs", parseFocus),
  "keep-going": { type: "boolean", group: CAMPAIGN, describe: "Go on after a failure" },
  o: textOption(CAMPAIGN, "The folder for failing programs; the current one by default"),
  O: { ...PROGRAM_OPTIONS.O, describe: "Only this level; -O0 and -O2 by default" },
  disable: { ...PROGRAM_OPTIONS.disable, describe: "Only -O2, without the named optimisation" },
  memory: { ...PROGRAM_OPTIONS.memory, describe: "Only eager or only constant-time memory" },
  "each-disabled": {
    type: "boolean",
    group: GROUP.program,
    describe: "Also turn off each optimisation in turn",
  },
  rotate: {
    type: "boolean",
    group: GROUP.program,
    describe: "Try each program in one configuration, taking them in turn",
  },
  ...COMPILER_OPTIONS,
  "optimise-c": {
    type: "boolean",
    group: GROUP.native,
    describe: "Let the C compiler optimise each program, which is much slower",
  },
  "traced-only": {
    type: "boolean",
    group: GROUP.native,
    describe: "Leave out the optimised build that users get, which is much faster",
  },
  "simulator-only": { type: "boolean", group: GROUP.native, describe: "Build no native code" },
} as const satisfies Record<string, Options>;

export type FuzzArguments = InferredOptionTypes<typeof FUZZ_OPTIONS>;
