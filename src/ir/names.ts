/** Where IR functions come from, and their names, which are for people and are never taken apart. */
import type { ValueSymbol } from "../support/symbols.js";

export interface Lineage {
  /** The top-level definition that the function was made from, or the job of a derived one. */
  readonly definition: Pick<ValueSymbol, "name" | "home">;
  /** The way to a part of it: local functions, `lambda`, `init`, `advance`. A copy adds nothing. */
  readonly path: readonly string[];
  /** Of an advance function, its number among namesakes, which its shape and updater share. */
  readonly serial?: number;
  /** It is `@in_place`, or serves one that is. Its reuses are written out, and must stay as they are. */
  readonly isSealed?: boolean;
}

export function partOf({ definition, path, isSealed }: Lineage, part: string): Lineage {
  return { definition, path: [...path, part], isSealed };
}

/** As in `map.lambda`: the function's name, without what tells copies and namesakes apart. */
export function plainName({ definition, path }: Lineage): string {
  return [definition.name, ...path].join(".");
}

export function numbered(name: string, serial = 1): string {
  return serial === 1 ? name : `${name}~${serial}`;
}

/** Hands out function names that are not taken. */
export class FunctionNames {
  private readonly taken: Set<string>;
  private readonly lastSerial = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  claim(wanted: string): string {
    return this.claimNumbered(wanted).name;
  }

  claimNumbered(wanted: string): { name: string; serial: number } {
    const stem = wanted.length > 100 ? `${wanted.slice(0, 48)}..${wanted.slice(-48)}` : wanted;
    let serial = 1;
    while (this.taken.has(numbered(stem, serial))) {
      serial = (this.lastSerial.get(stem) ?? 1) + 1;
      this.lastSerial.set(stem, serial);
    }
    const name = numbered(stem, serial);
    this.taken.add(name);
    return { name, serial };
  }
}
