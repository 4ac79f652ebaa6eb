import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { BuildError, startBuild } from "../index.js";
import { compile, inScratchFolder, scriptAsCompiler } from "../testing.js";

afterEach(() => void vi.unstubAllEnvs());

const program = compile("fun entry _ = 0", 0);

function compilerIn(folder: string, body: string) {
  vi.stubEnv("RIZZO_CACHE_DIR", folder);
  return scriptAsCompiler(join(folder, "cc"), `cd "${folder}"\n${body}`);
}

test("the runtime is begun before there is a program, and is compiled once", () =>
  inScratchFolder(async (folder) => {
    const compiler = await compilerIn(
      folder,
      `for output; do :; done
       basename "$(echo "$*" | grep -o '[^ ]*\\.c ' || echo link)" >>log
       while [ -e held ]; do sleep 0.02; done
       echo built >"$output"`,
    );
    const runs = () => readFileSync(join(folder, "log"), "utf8").trim().split(/\s+/).sort();
    writeFileSync(join(folder, "held"), "");

    const finish = await startBuild({}, compiler);
    await expect.poll(runs, { timeout: 20_000 }).toEqual(["core.c", "support.c", "world.c"]);
    const executable = finish(program);
    await expect.poll(runs, { timeout: 20_000 }).toContain("program0.c");
    rmSync(join(folder, "held"));

    expect(readFileSync(await executable, "utf8")).toBe("built\n");
    expect(runs()).toEqual(["core.c", "link", "program0.c", "support.c", "world.c"]);
  }));

test("a runtime that does not compile fails the second step alone", () =>
  inScratchFolder(async (folder) => {
    const finish = await startBuild({}, await compilerIn(folder, "exit 1"));
    await expect(finish(program)).rejects.toBeInstanceOf(BuildError);
  }));
