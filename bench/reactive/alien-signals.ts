/** The graphs on alien-signals, in its own idiom, with no adapter in between. */
import { computed, effect, signal } from "alien-signals";
import { LINES_ARE_A_SIGNAL, chosenGraph, forEachLine } from "./driver.js";

type Cell<T> = () => T;

function increment(source: Cell<number>): Cell<number> {
  return computed(() => 1 + source());
}

function stamp(source: Cell<number>): Cell<number> {
  let seen = 0;
  return computed(() => source() + seen++);
}

function deepen(length: number, source: Cell<number>, stage = increment): Cell<number> {
  let last = source;
  for (let index = 0; index < length; index++) last = stage(last);
  return last;
}

function spread(depth: number, weight: number, source: Cell<number>): Cell<number> {
  if (depth === 0) return computed(() => weight * source());
  const left = spread(depth - 1, 2 * weight, source);
  const right = spread(depth - 1, 2 * weight + 1, source);
  return computed(() => left() + right());
}

function churn(source: Cell<number>): Cell<number> {
  const chain = computed(() => {
    const offset = source();
    const first = computed(() => offset + source());
    return deepen(100, first);
  });
  return computed(() => chain()());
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
for (const result of results) effect(() => void result());

function show(): void {
  console.log(results.map((result) => result()).join(" "));
}

function throughSignal(): void {
  const lines = signal<{ text: string } | undefined>(undefined);
  let [counted, woken, isShowDue] = [1, 1, false];
  effect(() => void (lines() && count(++counted)));
  effect(() => void (lines()?.text === "wake" && wakes(++woken)));
  effect(() => void (isShowDue = lines()?.text === "show"));
  forEachLine((text) => {
    lines({ text });
    if (isShowDue) show();
  });
}

function byHand(): void {
  forEachLine((line) => {
    count(count() + 1);
    if (line === "wake") wakes(wakes() + 1);
    if (line === "show") show();
  });
}

if (LINES_ARE_A_SIGNAL) throughSignal();
else byHand();
