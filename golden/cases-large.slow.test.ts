import { findCases, isDeep, isLarge } from "../verify/testing/cases.js";
import { testAccepted } from "./cases-suite.js";

testAccepted(
  findCases().filter((each) => each.rejectedAtLine === undefined && isLarge(each) && !isDeep(each)),
  [2],
);
