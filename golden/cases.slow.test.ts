import { testAccepted } from "./cases-suite.js";
import { findCases, isDeep } from "./cases.js";

testAccepted(findCases().filter((each) => each.rejectedAtLine === undefined && isDeep(each)));
