/** `rizzo build --library`. */
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, parse, resolve, sep } from "node:path";
import { LIBRARY_BANNER, type Library, emitLibrary } from "../../../cbackend/library/index.js";
import { buildFailure } from "../../host/build-failure.js";
import { EXIT_STATUS, accessing, usageFailure } from "../../host/failure.js";
import { STANDARD_OUTPUT, checkOutputs, writeOutput } from "../../host/outputs.js";
import { isCFile, rizzoFiles } from "../linkage.js";
import { loadProgram } from "../load.js";
import type { BuildArguments } from "./build.js";

const FOR_EXECUTABLES = [
  "emit-c",
  "stats",
  "trace",
  "debug-info",
  "debug-malloc",
  "info-heap",
  "sanitize",
] as const;

const FILE_NAME = /^[A-Za-z][\w.-]*$/;
/** The runtime's own names begin with these. */
const RESERVED_PREFIX = /^rz[wf]?(_|$)/i;

function refuseOtherOptions(args: BuildArguments): void {
  const given = FOR_EXECUTABLES.find((name) => args[name]);
  if (given !== undefined) throw usageFailure(`--${given} is for an executable, not a library`);
  if (args["heap-limit"] !== undefined) {
    const hint = "its heap is the block of memory that its host gives it";
    throw usageFailure("a library takes no --heap-limit", hint);
  }
  if (args.files.some(isCFile) || args.l !== undefined) {
    throw usageFailure("a library links nothing", "compile your C with its host");
  }
}

/** The path of both files, without their extension. */
function stemOf(args: BuildArguments): string {
  const stem = args.output?.replace(/\.[ch]$/, "") ?? parse(rizzoFiles(args).at(-1)!).name;
  const name = stem === STANDARD_OUTPUT || stem.endsWith(sep) ? "" : basename(stem);
  if (FILE_NAME.test(name) && !RESERVED_PREFIX.test(prefixOf(name))) return stem;
  throw usageFailure(
    `the names in a library's header cannot begin with \`${name || stem}\``,
    "give -o a name of letters, digits and `_`, as in -o out/app",
  );
}

function prefixOf(name: string): string {
  return name.replace(/\W/g, "_");
}

/** A host's own `app.c` or `app.h` may well lie beside `app.rizz`. */
function refuseToReplace(path: string): void {
  checkOutputs({ "-o": path }, []);
  const text = existsSync(path) ? accessing("read", path, () => readFileSync(path, "utf8")) : "";
  if (text === "" || text.includes(LIBRARY_BANNER.trimEnd())) return;
  const hint = "give -o another name, or remove the file";
  throw usageFailure(`${path} was not written by --library, so it is not replaced`, hint);
}

export function buildLibrary(args: BuildArguments): number {
  refuseOtherOptions(args);
  const stem = stemOf(args);
  const [name, folder] = [basename(stem), dirname(stem)];
  const { program } = loadProgram({ ...args, output: undefined });
  let library: Library;
  try {
    library = emitLibrary(program, {
      prefix: prefixOf(name),
      headerName: `${name}.h`,
      folder: resolve(folder),
      recordable: args.recordable,
    });
  } catch (error) {
    throw buildFailure(error);
  }
  accessing("write", folder, () => mkdirSync(folder, { recursive: true }));
  refuseToReplace(`${stem}.c`);
  refuseToReplace(`${stem}.h`);
  writeOutput(`${stem}.h`, library.header);
  writeOutput(`${stem}.c`, library.source);
  return EXIT_STATUS.success;
}
