/** The names of IR functions, which begin with that of their source. */

/** The name of the top-level definition that a function was made from. */
export function sourceNameOf(name: string): string {
  return name.replace(/[<{.~].*/, "");
}

/** Hands out function names that are not taken. */
export class FunctionNames {
  private readonly taken: Set<string>;
  private readonly lastSuffix = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  claim(wanted: string): string {
    const stem = wanted.length > 100 ? `${wanted.slice(0, 48)}..${wanted.slice(-48)}` : wanted;
    let name = stem;
    while (this.taken.has(name)) {
      const suffix = (this.lastSuffix.get(stem) ?? 1) + 1;
      this.lastSuffix.set(stem, suffix);
      name = `${stem}~${suffix}`;
    }
    this.taken.add(name);
    return name;
  }
}
