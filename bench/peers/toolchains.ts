/** How a program in each language becomes something to run. */
import { buildSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
import { invoke, rizzo, type Invocation } from "../timing.js";

export interface Toolchain {
  /** The language, as a table names it. */
  readonly name: string;
  readonly extension: string;
  /** The command that has to be installed. */
  readonly command: string;
  /** Environments to run its programs in. The fastest counts, for each program. */
  readonly tunings?: readonly NodeJS.ProcessEnv[];
  /** Writes only to `folder`, which is empty. */
  compile(source: string, folder: string): Invocation;
}

/** Signal libraries walk a long chain by recursion. This fits in the usual limit of 8 MiB. */
const NODE_STACK_KIB = 7000;

function nativeToolchain(
  name: string,
  extension: string,
  command: string,
  options: readonly string[],
): Toolchain {
  return {
    name,
    extension,
    command,
    compile(source, folder) {
      // Some compilers write beside the source, and take its name for a module's.
      const copy = join(folder, `main${extension}`);
      const path = join(folder, basename(source, extension));
      copyFileSync(source, copy);
      invoke({ path: command, args: [copy, ...options, "-o", path] });
      return { path };
    },
  };
}

export const OCAML: Toolchain = {
  ...nativeToolchain("OCaml", ".ml", "ocamlopt", []),
  tunings: [{ OCAMLRUNPARAM: "" }, { OCAMLRUNPARAM: "s=4M,o=200" }],
};
export const HASKELL = nativeToolchain("Haskell", ".hs", "ghc", ["-O2"]);
export const CPP = nativeToolchain("C++", ".cpp", "g++", ["-O2", "-std=c++17"]);
export const C = nativeToolchain("C", ".c", "gcc", ["-O3", "-lm"]);

export const RIZZO: Toolchain = {
  name: "Rizzo",
  extension: ".rizz",
  command: process.execPath,
  compile(source, folder) {
    const path = join(folder, basename(source, ".rizz"));
    invoke(rizzo("build", source, "-O2", "-o", path));
    return { path };
  },
};

export const NODE: Toolchain = {
  name: "Node",
  extension: ".ts",
  command: process.execPath,
  compile(source, folder) {
    const outfile = join(folder, `${basename(source, ".ts")}.mjs`);
    buildSync({ entryPoints: [source], outfile, bundle: true, platform: "node", format: "esm" });
    return { path: process.execPath, args: [`--stack-size=${NODE_STACK_KIB}`, outfile] };
  },
};

export function isInstalled(command: string): boolean {
  return spawnSync(command, ["--version"]).status === 0;
}

/** What a table says in place of the figures of a command that is not installed. */
export function skipNote(command: string): string {
  return `skipped: no ${command}`;
}

/** `stem` is the path of the source without its extension. */
export function build(toolchain: Toolchain, stem: string, scratch: string): Invocation {
  return toolchain.compile(stem + toolchain.extension, mkdtempSync(join(scratch, "build-")));
}
