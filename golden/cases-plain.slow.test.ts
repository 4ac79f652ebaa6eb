/** All cases but the deep ones, at `-O0`. */
import { findCases, isDeep } from "../verify/testing/cases.js";
import { testAccepted } from "./cases-suite.js";

testAccepted(
  findCases().filter((each) => each.rejectedAtLine === undefined && !isDeep(each)),
  [0],
);
