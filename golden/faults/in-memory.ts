/** A part of the compiler with one fault planted in it, built and loaded in memory. */
import { build, type Plugin } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../../cbackend/package-root.js";
import { type Patch, plant } from "./fault.js";

export function faultyText(patch: Patch): string {
  return plant(patch, readFileSync(join(packageRoot(), patch.file), "utf8"));
}

/** Gives the exports of `entry`, a path from the root. */
export async function importWith(patch: Patch, entry: string): Promise<unknown> {
  const planter: Plugin = {
    name: "plant",
    setup: (builder) => {
      builder.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const isPatched = path === join(packageRoot(), patch.file);
        const text = isPatched ? faultyText(patch) : readFileSync(path, "utf8");
        // Each file finds the library from where it really is.
        const place = JSON.stringify(pathToFileURL(path).href);
        return { contents: text.replaceAll("import.meta.url", () => place), loader: "ts" };
      });
    },
  };
  const { outputFiles } = await build({
    entryPoints: [join(packageRoot(), entry)],
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
    plugins: [planter],
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
