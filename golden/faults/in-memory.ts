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
      builder.onLoad({ filter: /\.ts$/ }, ({ path }) =>
        path === join(packageRoot(), patch.file)
          ? { contents: faultyText(patch), loader: "ts" }
          : undefined,
      );
    },
  };
  // The copy finds the library as a bundle in `dist/` would.
  const place = pathToFileURL(join(packageRoot(), "dist", "faulty.js")).href;
  const { outputFiles } = await build({
    entryPoints: [join(packageRoot(), entry)],
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
    define: { "import.meta.url": JSON.stringify(place) },
    plugins: [planter],
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
