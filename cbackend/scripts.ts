/** The files that run apart from the compiler. The build makes each into a script in `dist/`. */
import { join } from "node:path";
import { packageRoot } from "./package-root.js";

export const SCRIPT_SOURCES = {
  wasi: "cbackend/targets/runners/wasi.ts",
  qemu: "cbackend/targets/runners/qemu.ts",
  page: "cbackend/web/page/main.ts",
} as const;

export type ScriptName = keyof typeof SCRIPT_SOURCES;

export function scriptPath(name: ScriptName): string {
  return join(packageRoot(), "dist", `run-${name}.js`);
}
