import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { compiler, execute, inScratchFolder } from "../../../../cbackend/testing.js";

const FILES = {
  "main.c": `#include "cgroup.c"
int main(int count, char **args) {
  for (int index = 2; index < count; index++) {
    printf("%zu ", rz_cgroup_lower_limit(9000, args[index], args[1]));
  }
}`,
  "mount/memory.max": "8000\n",
  "mount/user/memory.max": "500\n",
  "mount/user/job/memory.max": "max\n",
  "mount/user/small/memory.max": "40\n",
  "mount/memory/old/memory.limit_in_bytes": "300\n",
  parent: "0::/user/job\n",
  own: "0::/user/small\n",
  first: "5:cpu:/user/small\n4:memory:/old\n",
  hidden: "0::/outside/the/container\n",
};

test.runIf(compiler)("the least limit from a process's group up to the root counts", () =>
  inScratchFolder((folder) => {
    const at = (name: string) => join(folder, name);
    for (const [name, text] of Object.entries(FILES)) {
      mkdirSync(dirname(at(name)), { recursive: true });
      writeFileSync(at(name), text);
    }
    execute("cc", ["-I", import.meta.dirname, at("main.c"), "-o", at("main")]);
    const names = ["mount", "parent", "own", "first", "hidden", "missing"];
    expect(execute(at("main"), names.map(at)).stdout).toBe("500 40 300 8000 8000 ");
  }),
);
