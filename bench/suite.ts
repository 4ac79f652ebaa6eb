/** A group of measurements that prints as one table. */
export interface Suite {
  /** Selects it: `npm run bench -- NAME`. */
  readonly name: string;
  readonly summary: string;
  /** `scratch` is an empty folder for the suite's files. */
  measure(scratch: string): Promise<Row[]>;
}

/** Each cell by its column's heading. */
export type Row = Readonly<Record<string, string>>;

/** Markdown, so that it can go straight into the docs. */
export function formatTable(rows: readonly Row[]): string {
  const headings = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const lines = [headings, ...rows.map((row) => headings.map((heading) => row[heading] ?? ""))];
  const widths = headings.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const rule = widths.map((width) => "-".repeat(width));
  return lines
    .toSpliced(1, 0, rule)
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

export function formatMilliseconds(seconds: number): string {
  const milliseconds = seconds * 1000;
  return `${milliseconds.toFixed(milliseconds < 100 ? 1 : 0)} ms`;
}

export function formatRatio(ratio: number): string {
  return `${ratio.toFixed(1)}x`;
}
