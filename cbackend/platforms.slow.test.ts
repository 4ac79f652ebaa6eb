import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "./package-root.js";
import { CORE } from "./platforms.js";
import { compiler, execute, inScratchFolder } from "./testing.js";

const RUNTIME = join(packageRoot(), "runtime-c");
const CORE_FILES = [...CORE.hot, ...CORE.cold];
const FROM_THE_PROGRAM = ["rz_modals", "rz_pending_args", "rz_program", "rz_updates"];
/** The C compiler's own 64-bit division, as `__udivdi3`. */
const COMPILER_HELPER = /^__\w+di[34]$/;
const EVERY_OPTION = ["TRACE=1", "DEBUG_MALLOC=1", "DEBUG_INFO=1", "CELL_WORDS=16"];
const WIDTHS = process.arch === "x64" ? ["-m32", "-m64"] : ["-g0"];

function run(command: string, args: readonly string[]): string {
  const { status, stdout, stderr } = execute(command, args);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Runs the C compiler with no headers but its own. */
function freestanding(args: readonly string[]): string {
  const headers = run(compiler!.path, [...compiler!.args, "-print-file-name=include"]).trim();
  const flags = "-std=c11 -ffreestanding -nostdinc -fno-pic -fno-stack-protector".split(" ");
  return run(compiler!.path, [...compiler!.args, ...flags, "-isystem", headers, ...args]);
}

test("the core's list has every file outside the world and the platforms", () => {
  const files = readdirSync(RUNTIME, { recursive: true, encoding: "utf8" });
  const core = files.filter((name) => name.endsWith(".c") && !/^(world|platform)\b/.test(name));
  expect(CORE_FILES.toSorted()).toEqual(core.toSorted());
});

test.runIf(compiler && process.platform === "linux").each(
  WIDTHS.flatMap((width) => [
    { width, options: [] },
    { width, options: EVERY_OPTION },
  ]),
)("the core is freestanding and has one variable: $width $options", ({ width, options }) =>
  inScratchFolder((folder) => {
    const [source, object] = [join(folder, "all.c"), join(folder, "all.o")];
    writeFileSync(source, CORE_FILES.map((name) => `#include "${name}"\n`).join(""));
    const flags = [width, "-Wall", "-Wextra", "-Werror", ...options.map((name) => `-DRZ_${name}`)];
    freestanding([...flags, "-I", RUNTIME, "-c", source, "-o", object]);

    const symbols = run("nm", ["-P", object])
      .split("\n")
      .map((line) => line.split(" "));
    const namesOf = (kinds: string) =>
      symbols.filter(([, kind]) => kind && kinds.includes(kind)).map(([name]) => name);
    expect(namesOf("BbCDdGgSs")).toEqual(["rz"]);

    const header = freestanding([width, "-E", "-P", join(RUNTIME, "platform/platform.h")]);
    const offered = new Set(header.match(/\w+(?=\()/g));
    const others = namesOf("U").filter((name) => !offered.has(name) && !COMPILER_HELPER.test(name));
    expect(others.toSorted()).toEqual(FROM_THE_PROGRAM);
  }),
);
