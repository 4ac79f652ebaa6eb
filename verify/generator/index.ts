/**
 * Seeded programs and event scripts for comparing the back ends. A program is well typed by
 * construction, always ends, and prints most of what it computes.
 */
import type { CheckedLibrary } from "../../src/types/check.js";
import { ARRAY_RULES } from "./rules/array-rules.js";
import { CALL_RULES } from "./rules/calls.js";
import { COMBINATOR_TEMPLATES } from "./rules/combinators.js";
import { Context } from "./context.js";
import { CONTROL_RULES } from "./rules/control-rules.js";
import { declareDataType } from "./rules/data-types.js";
import { writeEntry } from "./rules/entry.js";
import { writeEvents } from "./events.js";
import { FUNCTION_TEMPLATES, type Template } from "./rules/functions.js";
import { GROWTH_TEMPLATES, REACTIVE_GROWTH_TEMPLATES } from "./rules/growth-shapes.js";
import { NESTED_TYPE_TEMPLATE } from "./rules/nested-types.js";
import { leaf } from "./leaves.js";
import { ProgramBuilder, type Focus } from "./program.js";
import { REACTIVE_RULES } from "./rules/reactive-rules.js";
import { writeType } from "./types.js";
import { VALUE_RULES } from "./rules/value-rules.js";

export type { Focus } from "./program.js";
export { shrinkCase, type Case } from "./shrink.js";

export interface GeneratedCase {
  readonly source: string;
  readonly events: string;
  /** How often each construct was written. One that never was is absent. */
  readonly constructs: Record<string, number>;
}

export const RULES = [
  ...VALUE_RULES,
  ...CALL_RULES,
  ...CONTROL_RULES,
  ...ARRAY_RULES,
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

/** Without a focus, the seed decides whether the program is reactive. */
export function generateCase(
  seed: number,
  library: CheckedLibrary,
  options: { focus?: Focus } = {},
): GeneratedCase {
  const program = new ProgramBuilder(seed, library, options.focus);
  const { chance, reactive } = program;
  program.declarations.push("fun say x = console_out_signal (const x)");

  chance.several(1, 3, () => declareDataType(newContext(program, 0)));
  chance.several(reactive ? 1 : 3, reactive ? 3 : 7, () => {
    if (chance.percent(15)) declareGlobal(program);
    declareOneOf(PLAIN_TEMPLATES, program);
  });
  if (reactive) chance.several(1, 2, () => declareOneOf(COMBINATOR_TEMPLATES, program));
  if (reactive && chance.percent(30)) declareOneOf(REACTIVE_GROWTH_TEMPLATES, program);
  const entry = writeEntry(newContext(program, 3));

  // Top-level definitions may come in any order.
  const declarations = chance.percent(25)
    ? chance.shuffled(program.declarations)
    : program.declarations;
  return {
    source: `${[...declarations, entry].join("\n\n")}\n`,
    events: writeEvents(chance, reactive),
    constructs: program.constructs,
  };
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
