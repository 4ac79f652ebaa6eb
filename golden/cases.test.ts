import { describe, expect, test } from "vitest";
import { Driver } from "../tools/driver/driver.js";
import { installed } from "../tools/host/installation.js";
import { moduleFinder } from "../src/types/testing.js";
import { testAccepted } from "./cases-suite.js";
import { findCases, isDeep, isLarge, sampleOf } from "../verify/testing/cases.js";

const cases = findCases();
const rejected = cases.filter((each) => each.rejectedAtLine !== undefined);

testAccepted(
  sampleOf(
    cases.filter((each) => each.rejectedAtLine === undefined && !isDeep(each) && !isLarge(each)),
  ),
  [2],
);

describe("rejected", () => {
  const driver = new Driver(installed());
  for (const { name, source, rejectedAtLine, errorText } of rejected) {
    test(name, () => {
      const { diagnostics, program } = driver.checkDecoded([source], {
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
