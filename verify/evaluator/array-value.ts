/**
 * An array as a plain value. So that a long run of writes is affordable, a write moves the elements
 * to the new version and leaves the old one a note of what it lacks. Reading an old version undoes
 * the writes since. No count is involved, and no version ever seems to change.
 */
import type { Value } from "./values.js";

interface Difference {
  readonly from: ArrayValue;
  readonly offset: number;
  readonly element: Value;
}

export class ArrayValue {
  readonly kind = "array";

  constructor(
    readonly shape: readonly bigint[],
    private contents: Value[] | Difference,
  ) {}

  /** A copy, in row-major order. */
  elements(): Value[] {
    return [...this.takeElements()];
  }

  at(offset: number): Value {
    return this.takeElements()[offset];
  }

  with(offset: number, element: Value): ArrayValue {
    const next = new ArrayValue(this.shape, { from: this, offset, element });
    next.takeElements();
    return next;
  }

  private takeElements(): Value[] {
    if (Array.isArray(this.contents)) return this.contents;
    const path: [ArrayValue, Difference][] = [[this, this.contents]];
    let found = this.contents.from.contents;
    for (; !Array.isArray(found); found = found.from.contents) {
      path.push([path.at(-1)![1].from, found]);
    }
    for (const [version, { from, offset, element }] of path.reverse()) {
      from.contents = { from: version, offset, element: found[offset] };
      found[offset] = element;
      version.contents = found;
    }
    return found;
  }
}
