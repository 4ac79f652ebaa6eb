/** A with-loop in progress. It is given each value that it asks for, and then asks for the next. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { WithPart } from "../../src/types/typed.js";
import { formatVector } from "../../src/support/values/arrays.js";
import { ArrayValue } from "./array-value.js";
import { asArray, asVector, checkShape, offsetOf, product, repeated } from "./arrays.js";
import type { ArrayContext, Vector } from "./arrays.js";
import type { Task } from "./control.js";
import { matchOrFail } from "./patterns.js";
import { capture, valuesIn, type Scope } from "./scope.js";
import { Failure, type Form, type Value } from "./values.js";

interface Part {
  readonly source: WithPart;
  readonly lower: Vector;
  readonly upper: Vector;
}

function describe({ lower, upper }: Part): string {
  return `the part from ${formatVector(lower)} to ${formatVector(upper)}`;
}

function isEmpty({ lower, upper }: Part): boolean {
  return lower.some((from, axis) => upper[axis] <= from);
}

function checkRanks(parts: readonly Part[], shape: Vector | undefined, site: Span): void {
  const rank = (shape ?? parts[0].lower).length;
  for (const part of parts) {
    const refuse = (wanted: string): never => {
      throw new Failure(site, `${describe(part)} has the wrong rank for ${wanted}`);
    };
    if (part.lower.length !== rank || part.upper.length !== rank) {
      refuse(shape ? `shape ${formatVector(shape)}` : `an index of rank ${rank}`);
    }
    const { index } = part.source;
    if (index.kind === "list" && index.items.length !== rank) {
      refuse(`an index of rank ${index.items.length}`);
    }
  }
}

function checkPlaces(parts: readonly Part[], shape: Vector | undefined, site: Span): void {
  const inhabited = parts.filter((part) => !isEmpty(part));
  inhabited.forEach((part, position) => {
    const { lower, upper } = part;
    if (shape?.some((extent, axis) => lower[axis] < 0n || upper[axis] > extent)) {
      throw new Failure(
        site,
        `${describe(part)} is out of bounds for shape ${formatVector(shape)}`,
      );
    }
    const meets = (other: Part): boolean =>
      lower.every((from, axis) => from < other.upper[axis] && other.lower[axis] < upper[axis]);
    const earlier = inhabited.slice(0, position).find(meets);
    if (earlier) throw new Failure(site, `${describe(part)} overlaps ${describe(earlier)}`);
  });
}

function* indicesOf(part: Part, leading: Vector = []): Generator<Vector, void, void> {
  const axis = leading.length;
  if (axis === part.lower.length) return yield leading;
  for (let item = part.lower[axis]; item < part.upper[axis]; item++) {
    yield* indicesOf(part, [...leading, item]);
  }
}

export class WithLoopRun {
  readonly kind = "with";
  private readonly steps: Generator<Task, Value, Value>;
  /** The operands, or what has been made of them so far. */
  private held: readonly Value[];

  /** `operands` are each part's bounds, and then what follows the operation's name. */
  constructor(
    private readonly loop: Form<"with">,
    operands: readonly Value[],
    private readonly scope: Scope,
    private readonly context: ArrayContext,
  ) {
    const parts = loop.parts.map((source, index) => {
      const [lower, upper] = operands.slice(2 * index, 2 * index + 2).map(asVector);
      return { source, lower, upper };
    });
    const args = operands.slice(2 * parts.length);
    this.held = args;
    this.steps = loop.operation === "fold" ? this.fold(parts, args) : this.build(parts, args);
  }

  /** The next task whose value it needs, or its result. The first value is ignored. */
  resume(value: Value): IteratorResult<Task, Value> {
    return this.steps.next(value);
  }

  valuesStillUsed(): Value[] {
    const captured = this.loop.parts.flatMap(({ body }) => valuesIn(capture(this.scope, body)));
    return [...this.held, ...captured];
  }

  /** Each index, with the task that computes its value. */
  private *bodies(parts: readonly Part[]): Generator<[Vector, Task]> {
    for (const part of parts.filter((each) => !isEmpty(each))) {
      const { index: pattern, body } = part.source;
      for (const index of indicesOf(part)) {
        const scope = matchOrFail(pattern, this.context.list(index), this.scope);
        yield [index, { kind: "evaluate", expression: body, scope }];
      }
    }
  }

  private *fold(
    parts: readonly Part[],
    [callee, initial]: readonly Value[],
  ): Generator<Task, Value, Value> {
    checkRanks(parts, undefined, this.context.site);
    checkPlaces(parts, undefined, this.context.site);
    let total = initial;
    for (const [, body] of this.bodies(parts)) {
      this.held = [callee, total];
      const value = yield body;
      total = yield { kind: "apply", callee, args: [total, value] };
    }
    return total;
  }

  private *build(
    parts: readonly Part[],
    [first, second]: readonly Value[],
  ): Generator<Task, Value, Value> {
    const { site } = this.context;
    const isModarray = this.loop.operation === "modarray";
    const shape = isModarray ? asArray(first).shape : asVector(first);
    const block = this.loop.operation === "genblocks" ? asArray(second) : undefined;
    checkShape(shape, site, product(block?.shape ?? []));
    checkRanks(parts, shape, site);
    checkPlaces(parts, shape, site);

    const elements = isModarray
      ? asArray(first).elements()
      : repeated(shape, block?.elements() ?? [second], site);
    this.held = elements;
    for (const [index, body] of this.bodies(parts)) {
      const value = yield body;
      const items = block ? this.elementsOfBlock(asArray(value), block.shape) : [value];
      const start = offsetOf(index, shape, site) * items.length;
      items.forEach((item, offset) => (elements[start + offset] = item));
    }
    return new ArrayValue([...shape, ...(block?.shape ?? [])], elements);
  }

  private elementsOfBlock(block: ArrayValue, shape: Vector): Value[] {
    const [actual, wanted] = [block.shape, shape].map(formatVector);
    if (actual === wanted) return block.elements();
    const message = `a block of shape ${actual} does not fit the default's shape ${wanted}`;
    throw new Failure(this.context.site, message);
  }
}
