/** One program through every net, in every configuration. */
import { renderDiagnostic } from "../../src/support/diagnostics/render.js";
import { parseScript, type EventScript } from "../../src/events/script.js";
import { IrError } from "../../src/ir/check/error.js";
import type { Program } from "../../src/ir/ir.js";
import { printProgram } from "../../src/ir/print.js";
import { compilerOf } from "../../src/pipeline.js";
import type { CheckedLibrary } from "../../src/types/check.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { describeComparison } from "../compare/difference.js";
import { compareBehaviour } from "../compare/source.js";
import { checkCase, filesOf, type Case } from "../generator/index.js";
import { isFullyOptimised, type Configuration } from "./configurations.js";
import { checkSizeOfC, compareCosts, sourceSizeOf } from "./cost.js";
import { TooLarge, expectationOf, type Expectation } from "./expectation.js";
import { Caught, caughtBy, kindOf, type Finding, type Net } from "./finding.js";
import { withinTimeLimit } from "./limits.js";
import { compareNative, type NativeSetup } from "./native.js";
import { simulate, type Simulation } from "./simulation.js";

export interface Setup {
  readonly library: CheckedLibrary;
  readonly configurations: readonly Configuration[];
  /** Whether the IR checker runs after every pass. */
  readonly check: boolean;
  /** Without this, only the simulator runs the IR. */
  readonly native?: NativeSetup;
}

export interface Run {
  readonly configuration: Configuration;
  /** None if an earlier configuration gave the same IR. */
  readonly simulation?: Simulation;
}

export type Verdict =
  | { readonly kind: "agreed"; readonly runs: readonly Run[]; readonly sharingShows: boolean }
  | { readonly kind: "too large" }
  | { readonly kind: "failed"; readonly finding: Finding };

interface Simulated {
  /** The first that gave this program. */
  readonly configuration: Configuration;
  readonly program: Program;
  readonly simulation: Simulation;
}

class Trial {
  /** Where an unexpected exception would come from. */
  net: Net = "front end";
  configuration?: Configuration;

  constructor(private readonly setup: Setup) {}

  async run(tried: Case): Promise<Verdict> {
    const typed = this.check(tried);
    const script = parseScript({ path: "case.events", text: tried.events });
    this.net = "evaluator";
    const expected = await expectationOf(typed, script);
    const sharingShows = compareBehaviour(expected.plain, expected.shared) !== undefined;

    const compile = this.compiling(() => compilerOf(typed));
    const programs = new Map<string, Simulated>();
    const simulateIn = async (configuration: Configuration): Promise<Simulated> => {
      this.configuration = configuration;
      const program = this.compiling(() => compile({ ...configuration, check: this.setup.check }));
      const text = printProgram(program);
      const known = programs.get(text);
      if (known) return known;
      const simulation = await this.simulate(program, script, expected);
      programs.set(text, { configuration, program, simulation });
      return { configuration, program, simulation };
    };

    const runs: Run[] = [];
    for (const configuration of this.setup.configurations) {
      const first = await simulateIn(configuration);
      const isNew = first.configuration === configuration;
      runs.push({ configuration, simulation: isNew ? first.simulation : undefined });
    }
    const distinct = [...programs.values()];

    const sourceSize = sourceSizeOf(typed);
    for (const { configuration, program, simulation } of distinct) {
      // Where sharing shows, the two levels do different work.
      if (isFullyOptimised(configuration) && !sharingShows) {
        const plain = await simulateIn({ ...configuration, level: 0 });
        this.configuration = configuration;
        compareCosts(simulation.cost, plain.simulation.cost);
      }
      this.configuration = configuration;
      this.compiling(() => checkSizeOfC(program, sourceSize));
    }

    // Building costs the most, so it waits until the cheaper nets have caught nothing.
    this.net = "heap comparison";
    for (const { configuration, program } of distinct) {
      this.configuration = configuration;
      if (this.setup.native) await compareNative(program, script, this.setup.native);
    }
    return { kind: "agreed", runs, sharingShows };
  }

  private check(tried: Case): TypedProgram {
    const { program, diagnostics } = checkCase(tried, this.setup.library);
    if (program) return program;
    const [first] = diagnostics.filter(({ severity }) => severity === "error");
    throw new Caught("front end", first.message, renderDiagnostic(first, filesOf(tried)));
  }

  private compiling<T>(work: () => T): T {
    this.net = "compiler";
    try {
      return withinTimeLimit(work);
    } catch (thrown) {
      if (!(thrown instanceof IrError)) throw thrown;
      throw new Caught("checker", kindOf(thrown.problem), thrown.message);
    }
  }

  /** Each level is held to the source, so two levels differ only where sharing explains it. */
  private async simulate(
    program: Program,
    script: EventScript,
    { plain, shared }: Expectation,
  ): Promise<Simulation> {
    this.net = "simulator";
    const simulation = await simulate(program, script);
    const mismatch = compareBehaviour(simulation, program.stepMode.shareLaters ? shared : plain);
    if (!mismatch) return simulation;
    const moment = { at: "exit", step: simulation.steps } as const;
    const description = describeComparison({ kind: "difference", moment, ...mismatch });
    throw new Caught("evaluator", mismatch.subject, description);
  }
}

export async function tryCase(tried: Case, setup: Setup): Promise<Verdict> {
  const trial = new Trial(setup);
  try {
    return await trial.run(tried);
  } catch (thrown) {
    if (thrown instanceof TooLarge) return { kind: "too large" };
    const { net, kind, message } = caughtBy(trial.net, thrown);
    const finding = { net, kind, description: message, configuration: trial.configuration };
    return { kind: "failed", finding };
  }
}
