import { testAccepted } from "./cases-suite.js";
import { findCases, isDeep, sampleOf } from "../verify/testing/cases.js";

const deep = findCases().filter((each) => each.rejectedAtLine === undefined && isDeep(each));

testAccepted(deep, [2]);
// The last is the quickest.
testAccepted(sampleOf([...deep].reverse(), deep.length), [0]);
