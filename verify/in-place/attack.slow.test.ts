import { afterEach, expect, it, vi } from "vitest";
import { Future } from "../../src/in-place/future.js";
import { Path } from "../../src/in-place/values.js";
import { attack, type Tally } from "./attack.js";

afterEach(() => void vi.restoreAllMocks());

it("finds no generated function that is accepted and allocates", async () => {
  const { refused, kept, broken } = await attack(165, 40);
  expect(broken).toEqual([]);
  expect(Math.min(refused, kept)).toBeGreaterThan(5);
});

it.each([
  [
    "later uses are ignored",
    () => vi.spyOn(Future.prototype, "firstRead").mockReturnValue(undefined),
  ],
  ["sharing is forgotten", () => vi.spyOn(Path.prototype, "share").mockReturnValue()],
])(
  "catches a rule in which %s",
  async (_, plant) => {
    plant();
    let found: Tally["broken"] = [];
    for (let seed = 1; seed <= 300 && found.length === 0; seed++) {
      found = (await attack(seed, 1)).broken;
    }
    expect(found[0].problem).toMatch(/the call adds|breaks @in_place/);
  },
  300_000,
);
