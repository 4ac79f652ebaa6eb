/**
 * From files to checked source, for every tool. It reads only through the file system that it is
 * given, and prints nothing.
 */
import { brokenPromises } from "../../src/promises.js";
import { CompileError, type Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import { decodeSource, type SourceFile } from "../../src/support/source.js";
import type { CheckOptions } from "../../src/types/check.js";
import { createFinder, type ModuleStore } from "../../src/types/modules/finder.js";
import type { ModuleFile, ModuleFinder } from "../../src/types/modules/graph.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { InputError, rejecting } from "./errors.js";
import { IR_EXTENSION, requireFile, sourcePathsIn, withoutRepeats } from "./file-system.js";
import { openLibrary, type Installation } from "./library.js";
import { standardModules, storeOn } from "./modules.js";
import type { Library } from "./stored-library.js";

export interface FileContents {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface CheckedSources {
  /** Every file that was read: those given, those imported, then the library's. */
  readonly sources: readonly SourceFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there is an error. */
  readonly program?: TypedProgram;
}

/** Reads any line ending and a byte-order mark. Throws `Rejection` if the bytes are not text. */
export function decodeText({ path, bytes }: FileContents): SourceFile {
  return rejecting([], () => decodeSource(path, bytes));
}

export class Driver {
  private opened?: Library;
  private modules?: ReadonlyMap<string, ModuleFile>;

  constructor(readonly installation: Installation) {}

  get library(): Library {
    return (this.opened ??= openLibrary(this.installation));
  }

  /** By their names without `std/`. None is read until it is imported. */
  get standardModules(): ReadonlyMap<string, ModuleFile> {
    return (this.modules ??= standardModules(this.installation));
  }

  finderIn(store: ModuleStore): ModuleFinder {
    return createFinder(store, () => this.standardModules);
  }

  /** The paths of a program's files: those in the included files and folders come first. */
  findSources(named: readonly string[], included: readonly string[] = []): string[] {
    const { system } = this.installation;
    const folderHint = "name its .rizz files, or include it with -I";
    for (const path of named) requireFile(system, path, folderHint);
    const printed = named.find((path) => path.endsWith(IR_EXTENSION));
    if (printed !== undefined) {
      const hint = "run, build, sim, diff, debug and view take printed IR";
      throw new InputError(`${printed} is printed IR, and this command needs source`, hint);
    }
    const found = included.flatMap((path) => sourcePathsIn(system, path));
    return withoutRepeats(system, [...found, ...named]);
  }

  read(path: string): FileContents {
    return { path, bytes: this.installation.system.read(path) };
  }

  check(contents: readonly FileContents[], options: CheckOptions): CheckedSources {
    const files: SourceFile[] = [];
    const errors: Diagnostic[] = [];
    for (const { path, bytes } of contents) {
      try {
        files.push(decodeSource(path, bytes));
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        errors.push(error.diagnostic);
      }
    }
    if (errors.length > 0) return { sources: files, diagnostics: errors };
    return this.checkDecoded(files, options);
  }

  checkDecoded(files: readonly SourceFile[], options: CheckOptions): CheckedSources {
    const { library } = this;
    const modules = options.modules ?? this.finderIn(storeOn(this.installation.system));
    const { imported, ...checked } = library.check(files, { ...options, modules });
    const sources = [...files, ...imported, ...library.sources];
    const broken = checked.program ? brokenPromises(checked.program) : [];
    if (broken.length > 0) return { sources, diagnostics: [...checked.diagnostics, ...broken] };
    return { sources, ...checked };
  }
}
