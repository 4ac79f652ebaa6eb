/** `rizzo test`: checks each program that was found, and runs its tests and cases in turn. */
import { Driver, type CheckedSources } from "../../driver/driver.js";
import { renderDiagnostics } from "../../driver/errors.js";
import { requireFile, SOURCE_EXTENSION } from "../../driver/file-system.js";
import { afterChecking } from "../../driver/program.js";
import { failureOf, usageFailure } from "../../host/failure.js";
import { disk } from "../../host/files.js";
import { installed } from "../../host/installation.js";
import { printError } from "../../host/print.js";
import { compileOptionsOf } from "../compile.js";
import { isCFile } from "../linkage.js";
import { compilerOf, missingCompiler } from "../native.js";
import { type Case, findTests } from "./find.js";
import { compile, judgeCase, judgeTest } from "./judge.js";
import { testedPaths, type TestArguments } from "./options.js";
import { Report, type Verdict } from "./report.js";

const STRAY = "no program goes with this script: put NAME.rizz or main.rizz beside NAME.events";

class Session {
  readonly report = new Report();
  private readonly driver: Driver;
  /** A module's tests and warnings come once, however many programs import it. */
  private readonly done = new Set<string>();

  constructor(private readonly args: TestArguments) {
    this.driver = new Driver(installed(args["overwrite-stdpath"]));
  }

  check(paths: readonly string[], needsEntry: boolean): CheckedSources {
    const { driver } = this;
    const contents = driver.findSources(paths, this.args.I).map((path) => driver.read(path));
    return driver.check(contents, { needsEntry });
  }

  isChosen(name: string): boolean {
    return name.includes(this.args.only ?? "");
  }

  async runProgram(
    paths: readonly string[],
    cases: readonly Case[],
    runsFunctions = true,
  ): Promise<void> {
    await this.attempt(paths.join(" "), async () => {
      const checked = this.check(paths, cases.length > 0);
      const tests = afterChecking(checked, (typed) => typed.tests ?? []);
      this.warn(checked);
      for (const test of runsFunctions ? tests : []) {
        const { file } = test.call.span;
        const name = `${file}: ${test.name}`;
        if (!this.isChosen(name) || !this.isNew(`${disk.identityOf(file)} ${test.name}`)) continue;
        await this.attempt(name, () => judgeTest(checked, test, this.args));
      }
      const chosen = cases.filter(({ name }) => this.isChosen(name));
      if (chosen.length === 0) return undefined;
      const compiled = compile(checked, this.args);
      for (const each of chosen) {
        await this.attempt(each.name, () => judgeCase(compiled, each, this.args));
      }
      return undefined;
    });
  }

  /** A file that cannot be read, compiled or built fails its own tests alone. */
  private async attempt(name: string, work: () => Promise<Verdict | undefined>): Promise<void> {
    try {
      const verdict = await work();
      if (verdict) this.report.add(name, verdict);
    } catch (error) {
      const known = failureOf(error);
      if (!known) throw error;
      this.report.add(name, { kind: "failed", details: known.message.split("\n") });
    }
  }

  private warn({ diagnostics, sources }: CheckedSources): void {
    const texts = diagnostics.map((each) => renderDiagnostics([each], sources));
    for (const text of texts) if (this.isNew(text)) printError(`${text}\n`);
  }

  private isNew(key: string): boolean {
    return !this.done.has(key) && Boolean(this.done.add(key));
  }
}

/** As for the other commands, named files may be the parts of one program. */
function formOneProgram(session: Session, paths: readonly string[]): boolean {
  const checks = (files: readonly string[]): boolean =>
    session.check(files, false).program !== undefined;
  if (paths.length < 2 || !paths.every((path) => path.endsWith(SOURCE_EXTENSION))) return false;
  return checks(paths) && !paths.every((path) => checks([path]));
}

export async function runTests(args: TestArguments): Promise<number> {
  // Wrong usage ends the command, where a fault of one file would fail one test.
  compileOptionsOf(args);
  for (const path of args.files.filter(isCFile)) requireFile(disk, path);
  if (args.diff && !(await compilerOf(args))) throw missingCompiler(args);

  const paths = testedPaths(args);
  const { programs, withFunctions, strays } = findTests(disk, paths);
  const session = new Session(args);
  if (formOneProgram(session, paths)) {
    await session.runProgram(paths, [...programs.values()].flat());
  } else {
    for (const [path, cases] of programs) {
      await session.runProgram([path], cases, withFunctions.has(path));
    }
  }
  const { report } = session;
  for (const path of strays) {
    if (session.isChosen(path)) report.add(path, { kind: "failed", details: [STRAY] });
  }
  if (!report.isEmpty) return report.finish();
  if (args.only !== undefined) throw usageFailure(`no test's name holds \`${args.only}\``);
  const hint = "mark a function `@test`, or put NAME.events beside NAME.rizz";
  throw usageFailure(`there are no tests in ${paths.join(", ")}`, hint);
}
