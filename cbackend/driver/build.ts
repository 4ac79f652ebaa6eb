/** From the IR to an executable in the cache. The units compile side by side. */
import { readFile, rename, stat, writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { CellPool, Program } from "../../src/ir/ir.js";
import { memo } from "../../src/support/memo.js";
import type { NativeOptions } from "../options.js";
import { targetOf } from "../targets/table.js";
import { missingPart } from "../targets/tools.js";
import { type Unit, featureUnits, helperUnit, programUnits, runtimeUnits } from "../units.js";
import { BuildError } from "./build-error.js";
import { openCacheFolder } from "./cache-folder.js";
import { Cache, hashOf } from "./cache.js";
import { type Compiler, runCompiler } from "./compiler.js";
import { BULK_FLAGS, compileFlags, linkFlags } from "./flags.js";
import type { Outside } from "../../src/ir/outside.js";
import { linkFailure } from "../foreign/complaints.js";
import { foreignInputs } from "../foreign/objects.js";

interface Job {
  readonly unit: Unit;
  readonly flags: readonly string[];
  readonly key: string;
}

class Build {
  private readonly objects = new Map<string, Promise<string>>();
  /** Kept, so that a runtime which was started early is put together and hashed once. */
  private readonly runtimes = new Map<CellPool | undefined, Job[]>();

  constructor(
    private readonly cache: Cache,
    private readonly compiler: Compiler,
    private readonly options: NativeOptions,
  ) {}

  /** Settles once each unit is in the cache or has a compiler at work. A failure waits for its use. */
  async startRuntime(): Promise<void> {
    await Promise.allSettled(this.runtimeJobs().map((job) => this.start(job)));
  }

  async executable(program: Program): Promise<string> {
    const own = await this.programJobs(program);
    return this.linked(own, this.sharedJobs(program), program.outside);
  }

  helper(outside: Outside): Promise<string> {
    return this.linked([], [this.jobOf(helperUnit())], outside);
  }

  alone(text: string, ownFlags: readonly string[]): Promise<string> {
    const flags = [...targetOf(this.options).flags, ...ownFlags];
    const key = hashOf(JSON.stringify([this.compiler.identity, flags, hashOf(text)]));
    return this.cache.obtain(`alone-${key}`, async (path, scratch) => {
      const source = join(scratch, "program.c");
      await writeFile(source, text);
      await allOrFirstFailure([this.link([...flags, source], path, scratch), this.cache.trim()]);
    });
  }

  private async linked(
    own: readonly Job[],
    runtime: readonly Job[],
    outside: Outside,
  ): Promise<string> {
    const foreign = await this.foreignInputs(outside);
    const flags = [...foreign, ...linkFlags(this.options)];
    const blame =
      foreign.length > 0 ? (log: string): Error => linkFailure(log, outside) : undefined;
    const key = hashOf(JSON.stringify([flags, [...own, ...runtime].map((job) => job.key)]));
    const make = async (path: string, scratch: string): Promise<void> => {
      const objects = await allOrFirstFailure([
        ...own.map((job) => this.compile(job, join(scratch, `${job.unit.name}.o`), scratch)),
        ...runtime.map((job) => this.cachedObject(job)),
      ]);
      await allOrFirstFailure([
        this.link([...objects, ...flags], path, scratch, blame),
        this.cache.trim(),
      ]);
    };
    return this.cache.obtain(`executable-${key}`, make, targetOf(this.options).extension);
  }

  /** The same units and flags as `executable`, but only the runtime comes from the cache. */
  async executableIn(folder: string, program: Program): Promise<string> {
    const own = await this.programJobs(program);
    const runtime = this.sharedJobs(program).map((job) => this.cachedObject(job));
    const objects = await allOrFirstFailure(runtime);
    const inputs = await this.linkInputs(own, folder);
    const path = join(folder, `program${targetOf(this.options).extension}`);
    const foreign = await this.foreignInputs(program.outside);
    await this.link([...inputs, ...objects, ...foreign, ...linkFlags(this.options)], path, folder);
    return path;
  }

  private foreignInputs(outside: Outside): Promise<string[]> {
    const { cache, compiler, options } = this;
    return foreignInputs(outside, { cache, compiler, options });
  }

  /** A lone unit is compiled by the run of the compiler that links it. */
  private async linkInputs(jobs: readonly Job[], folder: string): Promise<string[]> {
    if (jobs.length > 1) {
      return allOrFirstFailure(
        jobs.map((job) => this.compile(job, join(folder, `${job.unit.name}.o`), folder)),
      );
    }
    const [{ unit, flags }] = jobs;
    const source = join(folder, "program.c");
    await writeFile(source, unit.text);
    // The linker's flags hold the target's too, and gcc refuses to read its specs twice.
    const repeated = targetOf(this.options).flags;
    return [...flags.filter((flag) => !repeated.includes(flag)), source];
  }

  private async programJobs(program: Program): Promise<Job[]> {
    const units = programUnits(program, this.options, availableParallelism());
    const hasBulk = units.some((unit) => unit.isBulk);
    const bulkFlags = hasBulk && (await this.takes(BULK_FLAGS)) ? BULK_FLAGS : [];
    return units.map((unit) => this.jobOf(unit, unit.isBulk ? bulkFlags : []));
  }

  /** Whether the compiler knows all the flags. It is asked once. */
  private async takes(flags: readonly string[]): Promise<boolean> {
    const key = hashOf(JSON.stringify([this.compiler.identity, flags]));
    const answer = await this.cache.obtain(`probe-${key}`, async (path, scratch) => {
      const source = join(scratch, "probe.c");
      await writeFile(source, "int probe;\n");
      const args = [...flags, "-Werror", "-c", source, "-o", join(scratch, "probe.o")];
      const { succeeded } = await runCompiler(this.compiler, args, scratch);
      await writeFile(path, String(succeeded));
    });
    return (await readFile(answer, "utf8")) === String(true);
  }

  private jobOf(unit: Unit, moreFlags: readonly string[] = []): Job {
    const flags = [...compileFlags(unit, this.options), ...moreFlags];
    const key = hashOf(JSON.stringify([this.compiler.identity, flags, hashOf(unit.text)]));
    return { unit, flags, key };
  }

  /** What the program has in common with others, and so comes from the cache. */
  private sharedJobs(program: Program): Job[] {
    const features = featureUnits(program, this.options).map((unit) => this.jobOf(unit));
    return [...this.runtimeJobs(program.pool), ...features];
  }

  private runtimeJobs(pool?: CellPool): Job[] {
    return memo(this.runtimes, pool, () =>
      runtimeUnits(this.options, pool).map((unit) => this.jobOf(unit)),
    );
  }

  private start(job: Job): Promise<void> {
    return new Promise((onStart, onFailure) => {
      this.cachedObject(job, onStart).then(() => onStart(), onFailure);
    });
  }

  private cachedObject(job: Job, onStart?: () => void): Promise<string> {
    const make = async (path: string, scratch: string): Promise<void> => {
      await this.compile(job, path, scratch, onStart);
    };
    return memo(this.objects, job.key, () =>
      this.cache.obtain(`${job.unit.name}-${job.key}`, make),
    );
  }

  private async compile(
    { unit, flags }: Job,
    object: string,
    scratch: string,
    onStart?: () => void,
  ): Promise<string> {
    const source = join(scratch, `${unit.name}.c`);
    await writeFile(source, unit.text);
    const running = this.run([...flags, "-c", source], object, scratch);
    onStart?.();
    await running;
    return object;
  }

  /** Some linkers add their extension to a name that lacks it. */
  private async link(
    args: readonly string[],
    output: string,
    scratch: string,
    blame?: (log: string) => Error,
  ): Promise<void> {
    const linked = join(scratch, `linked${targetOf(this.options).extension}`);
    await this.run(args, linked, scratch, blame);
    await rename(linked, output);
  }

  private async run(
    args: readonly string[],
    output: string,
    scratch: string,
    blame?: (log: string) => Error,
  ): Promise<void> {
    const { succeeded, log } = await runCompiler(this.compiler, [...args, "-o", output], scratch);
    const written = await stat(output).catch(() => undefined);
    if (succeeded && written !== undefined && written.size > 0) return;
    const known = missingPart(this.options.target, log) ?? blame?.(log);
    if (known !== undefined) throw known;
    const logPath = join(this.cache.folder, `failure-${hashOf(log)}.log`);
    await writeFile(logPath, log);
    const task = this.options.sanitize ? "the program with sanitizers" : "the program";
    throw new BuildError(
      `the C compiler ${this.compiler.path} could not build ${task}; its report is in ${logPath}`,
    );
  }
}

/** Like `Promise.all`, but nothing is still running when it fails. */
async function allOrFirstFailure<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}

function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

async function openBuild(options: NativeOptions, compiler: Compiler): Promise<Build> {
  return new Build(new Cache(await openCacheFolder()), compiler, options);
}

async function withBuild(
  opening: Promise<Build>,
  work: (build: Build) => Promise<string>,
): Promise<string> {
  try {
    return await work(await opening);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new BuildError(`the program could not be built (${error.message})`);
  }
}

/** Gives the path of the executable, which stays in the cache. Throws `BuildError`. */
export function buildExecutable(
  program: Program,
  options: NativeOptions,
  compiler: Compiler,
): Promise<string> {
  return withBuild(openBuild(options, compiler), (build) => build.executable(program));
}

/** The process that runs a program's C for the simulator. It stays in the cache too. */
export function buildHelper(outside: Outside, compiler: Compiler): Promise<string> {
  return withBuild(openBuild({}, compiler), (build) => build.helper(outside));
}

/** Compiles and links one unit that needs no runtime beside it. The result stays in the cache. */
export function buildAlone(
  text: string,
  flags: readonly string[],
  options: NativeOptions,
  compiler: Compiler,
): Promise<string> {
  return withBuild(openBuild(options, compiler), (build) => build.alone(text, flags));
}

export type FinishBuild = (program: Program) => Promise<string>;

/**
 * `buildExecutable` in two steps, so that the eager runtime compiles while the caller makes the
 * program. Only the second step fails.
 */
export async function startBuild(options: NativeOptions, compiler: Compiler): Promise<FinishBuild> {
  const opening = openBuild(options, compiler);
  await Promise.allSettled([opening.then((build) => build.startRuntime())]);
  return (program) => withBuild(opening, (build) => build.executable(program));
}

/** For a program that is not worth keeping: it goes in a folder of the caller's. */
export function buildExecutableIn(
  folder: string,
  program: Program,
  options: NativeOptions,
  compiler: Compiler,
): Promise<string> {
  return withBuild(openBuild(options, compiler), (build) => build.executableIn(folder, program));
}
