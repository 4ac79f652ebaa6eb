/** The graphs on alien-signals, in its own idiom, with no adapter in between. */
import { computed, effect, signal } from "alien-signals";
import { chosenGraph, forEachLine, type Line } from "./driver.js";

type Cell<T> = () => T;

const line = signal<Line>({ text: "" });

function linesSaying(text: string): Cell<Line | undefined> {
  return computed(() => {
    const latest = line();
    return latest.text === text ? latest : undefined;
  });
}

function countOf(events: Cell<Line | undefined>, start: number): Cell<number> {
  return computed((total = start) => (events() ? total + 1 : total));
}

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

const count = countOf(line, 0);
const show = linesSaying("show");
const results = chosenGraph({
  chain: () => [deepen(1000, count)],
  diamond: () => [spread(9, 1, count)],
  sparse: () => [count, deepen(10_000, countOf(linesSaying("wake"), 1))],
  churn: () => [churn(count)],
  stateful: () => [deepen(1000, count, stamp)],
})();

// A computed value that nothing reads is never brought up to date.
for (const result of results) effect(() => void result());
effect(() => {
  if (show()) console.log(results.map((result) => result()).join(" "));
});

forEachLine(line);
