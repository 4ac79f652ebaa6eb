/**
 * Seeded programs and event scripts for comparing the back ends. A program is well typed by
 * construction, always ends, and prints most of what it computes.
 */
import type { CheckedLibrary } from "../../src/types/check.js";
import { ARRAY_RULES } from "./rules/array-rules.js";
import { declareAlias } from "./rules/aliases.js";
import type { Case } from "./case.js";
import { MOST_MODULES, writeFiles } from "./modules.js";
import { declareRecord, RECORD_RULES } from "./rules/records.js";
import { SUGAR_RULES } from "./rules/sugar-rules.js";
import { CALL_RULES } from "./rules/calls.js";
import { COMBINATOR_TEMPLATES } from "./rules/combinators.js";
import { Context } from "./context.js";
import { CHAIN_RULES } from "./rules/chain-rules.js";
import { CONTROL_RULES } from "./rules/control-rules.js";
import { declareDataType } from "./rules/data-types.js";
import { writeEntry } from "./rules/entry.js";
import { writeEvents } from "./events.js";
import { FUNCTION_TEMPLATES, type Template } from "./rules/functions.js";
import {
  declareExtremeShape,
  GROWTH_TEMPLATES,
  REACTIVE_GROWTH_TEMPLATES,
} from "./rules/growth-shapes.js";
import { NESTED_TYPE_TEMPLATE } from "./rules/nested-types.js";
import { leaf } from "./leaves.js";
import { ProgramBuilder, type Focus } from "./program.js";
import { REACTIVE_RULES } from "./rules/reactive-rules.js";
import { writeType } from "./types.js";
import { VALUE_RULES } from "./rules/value-rules.js";

export type { Focus } from "./program.js";
export { checkCase, filesOf, MAIN_PATH, type Case } from "./case.js";
export { shrinkCase } from "./shrink.js";

export interface GeneratedCase extends Case {
  /** How often each construct was written. One that never was is absent. */
  readonly constructs: Record<string, number>;
}

export const RULES = [
  ...VALUE_RULES,
  ...CALL_RULES,
  ...CONTROL_RULES,
  ...ARRAY_RULES,
  ...CHAIN_RULES,
  ...RECORD_RULES,
  ...SUGAR_RULES,
  ...REACTIVE_RULES,
];

const PLAIN_TEMPLATES = [...FUNCTION_TEMPLATES, ...GROWTH_TEMPLATES, NESTED_TYPE_TEMPLATE];

/** What the generator chooses among. A case's `constructs` also names smaller choices. */
export const CONSTRUCTS = [
  ...RULES,
  ...PLAIN_TEMPLATES,
  ...COMBINATOR_TEMPLATES,
  ...REACTIVE_GROWTH_TEMPLATES,
].map(({ construct }) => construct);

export interface GenerateOptions {
  /** Without one, the seed decides whether the program is reactive. */
  readonly focus?: Focus;
  /** Lets the seed spread the same program over several files. */
  readonly modules?: boolean;
}

export function generateCase(
  seed: number,
  library: CheckedLibrary,
  options: GenerateOptions = {},
): GeneratedCase {
  const program = new ProgramBuilder(seed, library, options.focus);
  const { chance, reactive } = program;
  program.declarations.push("fun say x = console_out_signal (const x)");

  chance.several(1, 3, () => {
    const declare = chance.percent(35) ? declareRecord : declareDataType;
    declare(newContext(program, 0));
  });
  chance.several(0, 2, () => declareAlias(newContext(program, 0)));
  // No declaration before one of these positions uses one after it.
  const seams = chance.several(reactive ? 1 : 2, reactive ? 3 : 6, () => {
    if (chance.percent(15)) declareGlobal(program);
    declareOneOf(PLAIN_TEMPLATES, program);
    return program.declarations.length;
  });
  declareExtremeShape(seed, newContext(program, 2));
  if (reactive) chance.several(1, 2, () => declareOneOf(COMBINATOR_TEMPLATES, program));
  if (reactive && chance.percent(30)) declareOneOf(REACTIVE_GROWTH_TEMPLATES, program);
  const entry = writeEntry(newContext(program, 3));

  const events = writeEvents(chance, reactive);

  const isSpread = options.modules === true && chance.percent(35);
  const cuts = isSpread ? chance.shuffled(seams).slice(0, MOST_MODULES) : [];
  const groups = cutAt(cuts, program);
  const files = isSpread
    ? writeFiles(groups, entry, program)
    : { source: `${[...groups[0], entry].join("\n\n")}\n` };
  return { ...files, events, constructs: program.constructs };
}

/** The declarations of each file. Within one they may come in any order. */
function cutAt(cuts: readonly number[], { chance, declarations }: ProgramBuilder): string[][] {
  const starts = [0, ...cuts.toSorted((one, other) => one - other)];
  return starts.map((start, index) => {
    const group = declarations.slice(start, starts[index + 1]);
    return chance.percent(25) ? chance.shuffled(group) : group;
  });
}

function newContext(program: ProgramBuilder, depth: number): Context {
  return new Context(
    program,
    { rules: RULES, leaf },
    { variables: [...program.globals], depth, repeats: 1 },
  );
}

function declareOneOf(templates: readonly Template[], program: ProgramBuilder): void {
  const template = program.chance.weighted(templates);
  template.declare(newContext(program, program.chance.between(2, 3)));
  program.note(template.construct);
}

function declareGlobal(program: ProgramBuilder): void {
  const context = newContext(program, 2);
  const global = program.variable(context.newType(2), "g");
  const value = context.expression(global.type);
  program.declarations.push(`let ${global.name} : ${writeType(global.type)} = ${value}`);
  program.globals.push(global);
  program.note("top-level value");
}
