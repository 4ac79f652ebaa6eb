/** The graphs on @preact/signals-core, in its own idiom, with no adapter in between. */
import { computed, effect, signal, type ReadonlySignal } from "@preact/signals-core";
import { LINES_ARE_A_SIGNAL, chosenGraph, forEachLine } from "./driver.js";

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

function show(): void {
  console.log(results.map((result) => result.value).join(" "));
}

function throughSignal(): void {
  const lines = signal<{ text: string } | undefined>(undefined);
  let [counted, woken, isShowDue] = [1, 1, false];
  effect(() => void (lines.value && (count.value = ++counted)));
  effect(() => void (lines.value?.text === "wake" && (wakes.value = ++woken)));
  effect(() => void (isShowDue = lines.value?.text === "show"));
  forEachLine((text) => {
    lines.value = { text };
    if (isShowDue) show();
  });
}

function byHand(): void {
  forEachLine((line) => {
    count.value++;
    if (line === "wake") wakes.value++;
    if (line === "show") show();
  });
}

if (LINES_ARE_A_SIGNAL) throughSignal();
else byHand();
