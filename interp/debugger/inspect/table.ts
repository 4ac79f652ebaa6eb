/** Laying out lists for a terminal. */

/** Indented rows whose columns line up. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, text.length)));
  }
  return rows.map((row) =>
    `  ${row.map((text, column) => text.padEnd(widths[column])).join("  ")}`.trimEnd(),
  );
}

/** The line that stands for what a list leaves out, if it leaves out anything. */
export function andMore(total: number, shown: number, remedy = ""): string[] {
  return total > shown ? [`  … and ${total - shown} more${remedy && `; ${remedy}`}`] : [];
}
