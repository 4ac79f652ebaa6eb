/** A temporary copy of the compiler, which can be given one fault at a time. */
import { build } from "esbuild";
import { execa } from "execa";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { largeStackOptions } from "../../tools/host/stack.js";
import { packageRoot } from "../../cbackend/package-root.js";
import { plant, type Fault } from "./fault.js";
import type { Request } from "./probe.js";
import type { Catch } from "./search.js";

const COPIED = [
  "grammar",
  "src",
  "interp",
  "cbackend",
  "runtime-c",
  "stdlib",
  "verify",
  "tools",
  "golden",
];

/** One folder down, where `packageRoot` expects to be, so that it finds the copy's runtime. */
const PROBE = "dist/probe.mjs";

export class Copy {
  private readonly root = mkdtempSync(join(tmpdir(), "rizzo-faults-"));

  constructor() {
    for (const folder of COPIED) {
      cpSync(join(packageRoot(), folder), join(this.root, folder), { recursive: true });
    }
    symlinkSync(join(packageRoot(), "node_modules"), join(this.root, "node_modules"));
  }

  async probeWith(fault: Fault, request: Request): Promise<(Catch | null)[]> {
    const path = join(this.root, fault.file);
    const original = readFileSync(path, "utf8");
    writeFileSync(path, plant(fault, original));
    try {
      return await this.probe(request);
    } finally {
      writeFileSync(path, original);
    }
  }

  /** The copy has a cache of its own, so no faulty object is left in the user's. */
  async probe(request: Request): Promise<(Catch | null)[]> {
    await build({
      absWorkingDir: this.root,
      entryPoints: ["golden/faults/probe.ts"],
      outfile: PROBE,
      bundle: true,
      packages: "external",
      format: "esm",
      platform: "node",
      logLevel: "silent",
    });
    const { stdout } = await execa(process.execPath, [...largeStackOptions(), PROBE], {
      cwd: this.root,
      env: { RIZZO_CACHE_DIR: join(this.root, "cache") },
      input: JSON.stringify(request),
    });
    return JSON.parse(stdout) as (Catch | null)[];
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}
