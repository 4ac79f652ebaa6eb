import { fileURLToPath } from "node:url";

/**
 * The folder that holds `package.json`, `stdlib/` and `runtime-c/`. This file and every file of
 * the bundle in `dist/` stand exactly one folder below it.
 */
export function packageRoot(): string {
  return fileURLToPath(new URL("..", import.meta.url));
}
