/** The small cases and some of the large ones, at `-O0`. */
import { findCases, isDeep, isLarge, sampleOf } from "../verify/testing/cases.js";
import { testAccepted } from "./cases-suite.js";

const cases = findCases().filter((each) => each.rejectedAtLine === undefined && !isDeep(each));

testAccepted(
  [...cases.filter((each) => !isLarge(each)), ...sampleOf(cases.filter(isLarge), 4)],
  [0],
);
