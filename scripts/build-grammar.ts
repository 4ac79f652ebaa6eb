/** Compiles `grammar/rizzo.ne` to `grammar/rizzo.generated.ts`. */
import { execFileSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export function buildGrammar(): void {
  const compiler = createRequire(import.meta.url).resolve("nearley/bin/nearleyc.js");
  const source = fileURLToPath(new URL("../grammar/rizzo.ne", import.meta.url));
  const target = fileURLToPath(new URL("../grammar/rizzo.generated.ts", import.meta.url));
  const code = execFileSync(process.execPath, [compiler, source], { encoding: "utf8" });
  // Renamed into place, so that a test run beside the build never reads half a file.
  const draft = `${target}.${process.pid}`;
  writeFileSync(draft, `// @ts-nocheck\n${code}`);
  renameSync(draft, target);
}
