import { expect, test } from "vitest";
import { cgroupMemoryLimit } from "./limits.js";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";

const GROUPS = {
  "user/memory.max": "3000\n",
  "user/job/memory.max": "max\n",
  "user/small/memory.max": "2000\n",
  "memory/memory.limit_in_bytes": "9000\n",
  "memory/a:b/memory.limit_in_bytes": "5000\n",
};

test.each([
  ["its own group", "0::/user/small\n", 2000],
  ["a group above it", "0::/user/job\n", 3000],
  ["its group of version 1", "5:cpu:/user\n4:blkio,memory:/a:b\n0::/\n", 5000],
  ["the root, if its group is hidden", "4:memory:/elsewhere\n", 9000],
  ["the root, without /proc", "", 9000],
])("a process has the memory limit of %s", (_, membership, limit) => {
  expect(cgroupMemoryLimit(membership, scratchFolder(GROUPS).path)).toBe(limit);
});

test("it has none without cgroups", () => {
  expect(cgroupMemoryLimit("0::/\n", scratchFolder().path)).toBe(Infinity);
});
