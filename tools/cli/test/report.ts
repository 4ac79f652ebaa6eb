/** What `rizzo test` prints: a line for each test as it ends, and then the totals. */
import { EXIT_STATUS } from "../../host/failure.js";
import { print } from "../../host/print.js";
import { visible } from "./difference.js";

export interface Verdict {
  readonly kind: "passed" | "updated" | "failed" | "differs";
  readonly details?: readonly string[];
}

const LABELS = { passed: "ok", updated: "updated", failed: "FAIL", differs: "FAIL" } as const;
const LABEL_WIDTH = 8;

export class Report {
  private readonly counts = { passed: 0, updated: 0, failed: 0, differs: 0 };

  get isEmpty(): boolean {
    return Object.values(this.counts).every((count) => count === 0);
  }

  add(name: string, { kind, details = [] }: Verdict): void {
    this.counts[kind]++;
    const indented = details.map((line) => (" ".repeat(LABEL_WIDTH) + line).trimEnd());
    print(`${[LABELS[kind].padEnd(LABEL_WIDTH) + visible(name), ...indented].join("\n")}\n`);
  }

  /** Gives the exit status. */
  finish(): number {
    const { passed, updated, failed, differs } = this.counts;
    const rewritten = updated > 0 ? `, ${updated} updated` : "";
    print(`\n${passed} passed, ${failed + differs} failed${rewritten}\n`);
    if (differs > 0) return EXIT_STATUS.difference;
    return failed > 0 ? EXIT_STATUS.error : EXIT_STATUS.success;
  }
}
