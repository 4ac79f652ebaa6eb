import { expect, test } from "vitest";
import { nearestName } from "./suggest.js";

test.each([
  ["list_lenght", "list_length"],
  ["mpa", "map"],
  ["none", "None"],
  ["y", undefined],
  ["unrelated", undefined],
])("the name nearest to %s is %s", (name, nearest) => {
  expect(nearestName(name, ["x", "list_last", "list_length", "map", "None"])).toBe(nearest);
});
