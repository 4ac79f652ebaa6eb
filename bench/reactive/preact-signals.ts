/** The graphs on @preact/signals-core, in its own idiom, with no adapter in between. */
import { computed, effect, signal, type ReadonlySignal } from "@preact/signals-core";
import { chosenGraph, forEachLine } from "./driver.js";

function increment(source: ReadonlySignal<number>): ReadonlySignal<number> {
  return computed(() => 1 + source.value);
}

function stamp(source: ReadonlySignal<number>): ReadonlySignal<number> {
  let seen = 0;
  return computed(() => source.value + seen++);
}

function deepen(
  length: number,
  source: ReadonlySignal<number>,
  stage = increment,
): ReadonlySignal<number> {
  let last = source;
  for (let index = 0; index < length; index++) last = stage(last);
  return last;
}

function spread(
  depth: number,
  weight: number,
  source: ReadonlySignal<number>,
): ReadonlySignal<number> {
  if (depth === 0) return computed(() => weight * source.value);
  const left = spread(depth - 1, 2 * weight, source);
  const right = spread(depth - 1, 2 * weight + 1, source);
  return computed(() => left.value + right.value);
}

function churn(source: ReadonlySignal<number>): ReadonlySignal<number> {
  const chain = computed(() => {
    const offset = source.value;
    const first = computed(() => offset + source.value);
    return deepen(100, first);
  });
  return computed(() => chain.value.value);
}

// The handler writes to sources. Filtering lines in a computed value instead would make the
// library mark everything behind the filter on every line.
const count = signal(1);
const wakes = signal(1);
const results = chosenGraph({
  chain: () => [deepen(1000, count)],
  diamond: () => [spread(9, 1, count)],
  sparse: () => [count, deepen(10_000, wakes)],
  churn: () => [churn(count)],
  stateful: () => [deepen(1000, count, stamp)],
})();

// A computed value that nothing reads is never brought up to date.
for (const result of results) effect(() => void result.value);

forEachLine((line) => {
  count.value++;
  if (line === "wake") wakes.value++;
  if (line === "show") console.log(results.map((result) => result.value).join(" "));
});
