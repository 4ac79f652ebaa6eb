/** What a campaign has exercised, and the report of it. */
import { CONSTRUCTS } from "../generator/index.js";
import { flagsOf } from "./configurations.js";
import { Tally, addTo, type Counts, type Row } from "./tally.js";
import type { Run } from "./trial.js";

function formatTable(title: string, unit: string, rows: readonly Row[]): string {
  const width = Math.max(title.length, ...rows.map(({ name }) => name.length + 2));
  const line = (name: string, times: number | string, programs: number | string): string =>
    `${name.padEnd(width)} ${String(times).padStart(11)} ${String(programs).padStart(9)}\n`;
  const lines = rows.map(({ name, times, programs }) => line(`  ${name}`, times, programs));
  return line(title, unit, "programs") + lines.join("");
}

export class Coverage {
  readonly constructs = new Tally(CONSTRUCTS);
  readonly forms = new Tally();
  readonly reuses = new Tally();
  /** Event-loop steps, by each configuration that gave IR of its own. */
  readonly configurations = new Map<string, { steps: number; programs: number }>();

  addProgram(constructs: Readonly<Record<string, number>>, runs: readonly Run[]): void {
    const forms: Counts = new Map();
    const reuses: Counts = new Map();
    for (const { configuration, simulation } of runs) {
      const flags = flagsOf(configuration);
      const total = this.configurations.get(flags) ?? { steps: 0, programs: 0 };
      this.configurations.set(flags, total);
      if (simulation === undefined) continue;
      total.steps += simulation.steps;
      total.programs++;
      const level = `-O${configuration.level}`;
      simulation.forms.forEach((times, name) => addTo(forms, `${level} ${name}`, times));
      simulation.reuses.forEach((times, name) => addTo(reuses, `${level} ${name}`, times));
    }
    this.constructs.addProgram(Object.entries(constructs));
    this.forms.addProgram(forms);
    this.reuses.addProgram(reuses);
  }

  format(): string {
    const configurations = [...this.configurations].map(([name, { steps, programs }]) => {
      return { name, times: steps, programs };
    });
    return [
      formatTable("Constructs written", "times", this.constructs.rows()),
      formatTable("IR forms run", "times", this.forms.rows()),
      formatTable("Reuse", "times", this.reuses.rows()),
      formatTable("Configurations, where the IR was new", "steps", configurations),
    ].join("\n");
  }
}
