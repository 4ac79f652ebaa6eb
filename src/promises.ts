/** The promises that attributes make. They are checked once the library's code is at hand. */
import { brokenInPlace } from "./in-place/check.js";
import type { Diagnostic } from "./support/diagnostics/diagnostic.js";
import { brokenTotality } from "./termination/index.js";
import type { TypedProgram } from "./types/typed.js";

/** As errors. The program must hold every definition that the user's can reach. */
export function brokenPromises(program: TypedProgram): Diagnostic[] {
  return [...brokenTotality(program), ...brokenInPlace(program)];
}
