/** The runtime's pages, with no census to send blocks down the slow path. */
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packageRoot } from "../../cbackend/package-root.js";
import { compiler, execute, inScratchFolder } from "../../cbackend/testing.js";

const MEBIBYTE = 2 ** 20;
const PAGE = 16 * 1024;

describe.runIf(compiler)("the pool", () => {
  let figures: Record<string, number>;

  beforeAll(() =>
    inScratchFolder((folder) => {
      const [source, driver] = [join(import.meta.dirname, "drive-pool.c"), join(folder, "driver")];
      const flags = ["-iquote", join(packageRoot(), "runtime-c", "heap"), "-o", driver];
      expect(execute(compiler!.path, [...compiler!.args, ...flags, source]).stderr).toBe("");
      const { status, stdout } = execute(driver);
      expect(status).toBe(0);
      const lines = stdout.split("\n").map((line) => line.split(" "));
      figures = Object.fromEntries(lines.map(([name, figure]) => [name, Number(figure)]));
    }),
  );

  test("fills the gaps in its pages before it takes more", () => {
    expect(figures.first).toBeLessThan(1.02 * 400_000 * 48);
    expect(figures.refilled).toBe(figures.first);
  });

  test("gives an empty page to another size", () => {
    expect(figures.resized).toBe(figures.first);
  });

  test("hands out neighbours after blocks were freed in any order", () => {
    expect(figures.jumps).toBeLessThan(figures.first / PAGE);
  });

  test("gives the system only the pages that stayed empty", () => {
    expect(figures.discardedAtOnce).toBe(0);
    expect(figures.afterUse).toBeGreaterThan(200_000 * 40);
    expect(figures.afterUse).toBeLessThan(200_000 * 40 + MEBIBYTE);
    expect(figures.idle).toBeLessThan(5 * MEBIBYTE);
    expect(figures.discarded).toBe(figures.first - figures.idle);
  });

  test("trades empty pages for a large block", () => {
    expect(figures.besideBlock).toBeLessThan(figures.first + MEBIBYTE);
  });
});
