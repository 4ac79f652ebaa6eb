import { describe, expect, test } from "vitest";
import { checkLibrarySources } from "../tools/driver/library.js";
import { installed } from "../tools/host/installation.js";
import { checkProgram } from "../src/types/check.js";
import { moduleFinder } from "../src/types/testing.js";
import { testAccepted } from "./cases-suite.js";
import { findCases, isDeep } from "../verify/testing/cases.js";

const cases = findCases();
const rejected = cases.filter((each) => each.rejectedAtLine !== undefined);

testAccepted(
  cases.filter((each) => each.rejectedAtLine === undefined && !isDeep(each)),
  [2],
);

describe("rejected", () => {
  const library = checkLibrarySources(installed());
  for (const { name, source, rejectedAtLine, errorText } of rejected) {
    test(name, () => {
      const { diagnostics, program } = checkProgram([source], library, {
        needsEntry: true,
        modules: moduleFinder(),
      });
      const errors = diagnostics.filter(({ severity }) => severity === "error");
      expect(program).toBeUndefined();
      expect(errors[0].span).toMatchObject({ file: source.path, line: rejectedAtLine });
      // Not the rendered error, in which the quoted source could supply the text.
      expect(`${errors[0].message}\n${errors[0].hint ?? ""}`).toContain(errorText);
    });
  }
});
