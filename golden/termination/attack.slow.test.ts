import { expect, it } from "vitest";
import { productivity } from "../../src/termination/index.js";
import { attack } from "./attack.js";
import { faultyText } from "../faults/in-memory.js";
import { checkerWith, FAULTS } from "./faults.js";

it("every mutated program that is accepted ends", async () => {
  const { accepted, refused, wronglyAccepted } = await attack(productivity, 100);
  expect(wronglyAccepted).toBeUndefined();
  expect(Math.min(accepted, refused)).toBeGreaterThan(20);
});

it("the attack catches a planted fault", async () => {
  const faulty = await checkerWith(FAULTS["no greater is smaller"]);
  expect((await attack(faulty, 100)).wronglyAccepted).toBeDefined();
});

it.each(Object.entries(FAULTS))("the fault `%s` can be planted", (_, patch) => {
  expect(faultyText(patch)).toContain(patch.replace);
});
