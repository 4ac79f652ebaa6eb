import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../package-root.js";
import { compiler, inScratchFolder } from "../testing.js";
import { cc, succeed } from "./testing.js";

test.runIf(compiler && process.platform === "linux")(
  "floats, roots and searches agree with the C library, and the arena loses nothing",
  () =>
    inScratchFolder((folder) => {
      const [source, check] = [join(import.meta.dirname, "parts-check.c"), join(folder, "check")];
      cc(["-O1", "-I", join(packageRoot(), "runtime-c"), source, "-lm", "-o", check]);
      expect(succeed(check, [])).toBe("floats\nsearch\narena\n");
    }),
);
