import { testAccepted } from "./cases-suite.js";
import { findCases, isDeep } from "../verify/testing/cases.js";

testAccepted(findCases().filter((each) => each.rejectedAtLine === undefined && isDeep(each)));
