/** `rizzo build --library`. */
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, parse, resolve, sep } from "node:path";
import { LIBRARY_BANNER, emitLibrary } from "../../../cbackend/library/index.js";
import { buildWebLibrary } from "../../../cbackend/web/index.js";
import type { Program } from "../../../src/ir/ir.js";
import { buildFailure } from "../../host/build-failure.js";
import { EXIT_STATUS, accessing, usageFailure } from "../../host/failure.js";
import { STANDARD_OUTPUT, checkOutputs, writeOutput } from "../../host/outputs.js";
import { isCFile, rizzoFiles } from "../linkage.js";
import { loadProgram } from "../load.js";
import { compilerOf, missingCompiler } from "../native.js";
import type * as shared from "../options.js";

type LibraryArguments = shared.ProgramArguments &
  shared.MeasureArguments &
  shared.ReportArguments &
  shared.NativeArguments & {
    readonly output?: string;
    readonly "emit-c"?: boolean;
    readonly recordable?: boolean;
  };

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

function refuseOtherOptions(args: LibraryArguments): void {
  const given = FOR_EXECUTABLES.find((name) => args[name]);
  if (given !== undefined) throw usageFailure(`--${given} is for an executable, not a library`);
  if (args.files.some(isCFile) || args.l !== undefined) {
    const hint =
      args.target === "wasm32"
        ? "its page gives it each `@extern`"
        : "compile your C with its host";
    throw usageFailure("a library links nothing", hint);
  }
}

/** The path of the files, without their extension. */
function stemOf(args: LibraryArguments): string {
  const stem = args.output?.replace(/\.(c|h|js|wasm)$/, "") ?? parse(rizzoFiles(args).at(-1)!).name;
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
  const text = existsSync(path) ? accessing("read", path, () => readFileSync(path, "utf8")) : "";
  if (text === "" || text.includes(LIBRARY_BANNER.trimEnd())) return;
  const hint = "give -o another name, or remove the file";
  throw usageFailure(`${path} was not written by --library, so it is not replaced`, hint);
}

/** The files of a library, by their extensions. */
type Files = Readonly<Record<string, string | Uint8Array>>;

function filesForC(program: Program, stem: string, { recordable }: LibraryArguments): Files {
  const name = basename(stem);
  const { header, source } = emitLibrary(program, {
    prefix: prefixOf(name),
    headerName: `${name}.h`,
    folder: resolve(dirname(stem)),
    recordable,
  });
  return { ".h": header, ".c": source };
}

async function filesForPage(
  program: Program,
  stem: string,
  args: LibraryArguments,
): Promise<Files> {
  const compiler = await compilerOf(args);
  if (!compiler) throw missingCompiler(args);
  const options = { wasmName: `${basename(stem)}.wasm`, recordable: args.recordable };
  const { wasm, module, declarations } = await buildWebLibrary(program, options, compiler);
  return { ".wasm": wasm, ".js": module, ".d.ts": declarations };
}

export async function buildLibrary(args: LibraryArguments): Promise<number> {
  refuseOtherOptions(args);
  const stem = stemOf(args);
  const { program } = loadProgram({ ...args, output: undefined });
  let files: Files;
  try {
    files = await (args.target === "wasm32" ? filesForPage : filesForC)(program, stem, args);
  } catch (error) {
    throw buildFailure(error);
  }
  const folder = dirname(stem);
  accessing("write", folder, () => mkdirSync(folder, { recursive: true }));
  for (const [extension, contents] of Object.entries(files)) {
    checkOutputs({ "-o": stem + extension }, []);
    if (typeof contents === "string") refuseToReplace(stem + extension);
  }
  for (const [extension, contents] of Object.entries(files)) {
    writeOutput(stem + extension, contents);
  }
  return EXIT_STATUS.success;
}
