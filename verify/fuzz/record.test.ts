import { expect, test } from "vitest";
import { batchesOf, PARTS } from "./record.js";

test.each([1, 7, 333, 2000])("a campaign of %i programs tries each seed once", (total) => {
  const seeds = batchesOf(total, 5).flatMap(({ seed, count }) =>
    Array.from({ length: count }, (_, index) => seed + index),
  );
  expect(seeds).toEqual(Array.from({ length: total }, (_, index) => 5 + index));
});

test("ten programs reach every part", () => {
  expect(batchesOf(10, 1).map(({ part }) => part)).toEqual(PARTS);
});
