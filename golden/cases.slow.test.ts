import { testAccepted } from "./cases-suite.js";
import { findCases, isDeep } from "../verify/testing/cases.js";
import { LEVELS } from "../verify/testing/runs.js";

testAccepted(
  findCases().filter((each) => each.rejectedAtLine === undefined && isDeep(each)),
  LEVELS,
);
