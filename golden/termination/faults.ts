/** Faults to plant in the proof of termination. Each makes it accept some program that never ends. */
import type { Patch } from "../faults/fault.js";
import { importWith } from "../faults/in-memory.js";
import type { Checker } from "./attack.js";

const FOLDER = "src/termination";

function fault(file: string, find: string, replace: string): Patch {
  return { file: `${FOLDER}/${file}`, find, replace };
}

export const FAULTS: Readonly<Record<string, Patch>> = {
  "a lambda is a guard": fault(
    "references.ts",
    "this.walk(expression.body, this.bindToAnything(expression.params, context));",
    "",
  ),
  "a delayed body is not checked": fault(
    "references.ts",
    "this.walk(expression.body, { ...context, routine: newRoutine(own, context.routine) });",
    "",
  ),
  "a partial call is no reference": fault(
    "references.ts",
    "if (routine) this.refer(",
    "if (routine && values.length >= routine.arity) this.refer(",
  ),
  "`||` is `&&`": fault("references.ts", '(operator === "&&" ? both : either)', "both"),
  "a branch is the first branch": fault(
    "values.ts",
    "if (outcomes.length === 1)",
    "if (outcomes.length >= 1)",
  ),
  "a counter cannot wrap": fault(
    "facts.ts",
    "any(equal(self, sum), ...overflows)",
    "equal(self, sum)",
  ),
  "a bound may move": fault(
    "changes.ts",
    "other < 0 ? [place, ...unknowns.get(id).origins] : [place, other]",
    "[place]",
  ),
  "one caller speaks for all": fault("arrivals.ts", "proofs.every(", "proofs.some("),
  "no greater is smaller": fault(
    "changes.ts",
    "return known.provesAtLeast(fall, 1n);",
    "return true;",
  ),
  "swapped arguments shrink": fault(
    "changes.ts",
    "arcs[place].get(place) === true",
    "[...arcs[place].values()].includes(true)",
  ),
  "calls are judged one by one": fault(
    "cycles.ts",
    "for (const longer of extended(walk))",
    "for (const longer of walk.last.to === start ? [] : extended(walk))",
  ),
  "a signal's tail is smaller": fault(
    "patterns.ts",
    "this.match(pattern.tail, tail)",
    "both(implying(equal(tail.size, constant(-1n))), this.match(pattern.tail, tail))",
  ),
  "a first character is smaller": fault(
    "patterns.ts",
    "atMost(constant(1n), first.size)",
    "atMost(constant(1n), rest.size)",
  ),
  "a type's parameters are not followed": fault(
    "knots.ts",
    "consumed.has(parameters[at])",
    "false",
  ),
  "types are judged one by one": fault(
    "knots.ts",
    "const members = new Set(group);",
    "const members = new Set(group.length > 1 ? [] : group);",
  ),
};

export async function checkerWith(patch: Patch): Promise<Checker> {
  return ((await importWith(patch, `${FOLDER}/index.ts`)) as { productivity: Checker })
    .productivity;
}
