/** The files that a built program writes, when `rizzo` is not there to check their paths. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { execute, inScratchFolder } from "../cbackend/testing.js";
import { build, compileText, hasCompiler } from "../verify/testing/runs.js";

const SOURCE = "fun entry _ = 0\n";
const SCRIPT = "console a\n";

describe.skipIf(!hasCompiler)("a built program", () => {
  test.each(["--record", "--stats", "--trace"])("keeps its inputs from %s", async (option) => {
    const options = { counters: true, trace: true, quick: true };
    const executable = await build(compileText(SOURCE, 0), options);
    await inScratchFolder((folder) => {
      const [source, script] = ["app.rizz", "app.events"].map((name) => join(folder, name));
      writeFileSync(source, SOURCE);
      writeFileSync(script, SCRIPT);
      const writingTo = (path: string) => execute(executable, ["--events", script, option, path]);

      for (const input of [source, script]) {
        const { status, stderr } = writingTo(input);
        expect(stderr).toContain("refusing to overwrite");
        expect(status).toBe(2);
      }
      expect([source, script].map((path) => readFileSync(path, "utf8"))).toEqual([SOURCE, SCRIPT]);
      expect(writingTo(join(folder, "new")).status).toBe(0);
    });
  });
});
