import { expect, test } from "vitest";
import { faultyText } from "../faults/in-memory.js";
import { FAULTS } from "./faults.js";

test.each(Object.entries(FAULTS))("the fault in which %s can still be planted", (_, patch) => {
  expect(faultyText(patch)).toContain(patch.replace);
});
