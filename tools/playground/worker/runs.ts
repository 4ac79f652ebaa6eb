/** A live run, and its replay for the viewer. Edited IR runs even if its counts do not balance. */
import { keepHistories } from "../../../interp/debugger/inspect/history.js";
import { runMachine } from "../../../interp/run.js";
import { inputUseOf } from "../../../src/ir/outside.js";
import { formatRuntimeError } from "../../../src/trace/runtime-error.js";
import type { RuntimeError } from "../../../src/trace/trace.js";
import type { Driver } from "../../driver/driver.js";
import { scriptOfFile } from "../../driver/program.js";
import { listProgram } from "../../view/listing.js";
import { recordRun } from "../../view/record/record.js";
import { SignalLabels } from "../../view/record/signal-labels.js";
import { RunWriter } from "../../view/run-writer.js";
import { fillTemplate, PAGE_TEMPLATE_NAME } from "../../view/template.js";
import { compress } from "../packing.js";
import type { Draft, Input, Progress, Replay, Verdict } from "../protocol.js";
import { fileOf, load, MEMORY_BUDGET } from "./programs.js";
import { PageWorld } from "./world.js";

/** A run may have been stopped in an endless step, and its replay must end all the same. */
const MAX_REPLAYED_OPS = 10_000_000;

function verdictOf(status: number, error?: RuntimeError | null, history: string[] = []): Verdict {
  if (error) return { text: [formatRuntimeError(error), ...history].join("\n"), isFailure: true };
  return { text: `Ended with status ${status}.`, isFailure: false };
}

export class Runs {
  private world?: PageWorld;

  constructor(
    private readonly driver: Driver,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  async run(draft: Draft): Promise<Verdict> {
    const { program } = load(this.driver, draft, { unchecked: true });
    const world = new PageWorld(inputUseOf(program), this.onProgress);
    this.world = world;
    world.report();
    let history: string[] = [];
    const { status, error } = await runMachine(program, world, {
      memoryBudget: MEMORY_BUDGET,
      ...(draft.ir === undefined ? {} : keepHistories((lines) => (history = lines))),
    });
    world.report();
    return verdictOf(status, error, history);
  }

  input(input: Input): void {
    this.world?.receive(input);
  }

  replay(draft: Draft, recording: string): Replay {
    const { program, sources, typed } = load(this.driver, draft, { unchecked: true });
    const { listing, lineOfNode } = listProgram(program, sources);
    const script = scriptOfFile(fileOf("run.events", recording), () => undefined);
    const labels = typed && new SignalLabels(typed, sources);
    const limits = { memoryBudget: MEMORY_BUDGET, maxOps: MAX_REPLAYED_OPS };
    const writer = new RunWriter(compress);
    recordRun({ program, script, lineOfNode, labels, ...limits }, writer);
    const { run, chunks } = writer.finish(sources[0].path);

    const { system, root } = this.driver.installation;
    const bytes = system.read(system.join(root, "dist", PAGE_TEMPLATE_NAME));
    const shown = { runs: [run], isFromTraces: false, listing };
    const page = fillTemplate(new TextDecoder().decode(bytes), shown, [chunks], compress);
    return { ...verdictOf(run.ending?.status ?? 0, run.ending?.error), page };
  }
}
