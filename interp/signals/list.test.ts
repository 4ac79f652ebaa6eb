import { expect, test } from "vitest";
import { UNSET } from "../heap/cell.js";
import { addDue, createAgenda, takeDue } from "./agenda.js";
import { createSignalList, insertBeforeCursor, listSignals } from "./list.js";
import { createNode } from "./node.js";
import type { SignalNode } from "../model.js";

function grow(size: number, chooseCursor: (made: SignalNode[]) => SignalNode | undefined) {
  const list = createSignalList();
  const made: SignalNode[] = [];
  for (let number = 0; number < size; number++) {
    list.cursor = chooseCursor(made);
    made.push(createNode(UNSET, number));
    insertBeforeCursor(list, made[number]);
  }
  return listSignals(list);
}

test.each<[string, Parameters<typeof grow>[1]]>([
  ["at the end", () => undefined],
  ["at the front", (made) => made.at(-1)],
  ["before one signal", (made) => made.at(0)],
  ["around the newest", (made) => made.at(made.length % 2 === 0 ? -1 : -2)],
  ["all over", (made) => made.at((made.length * 7919) % 101)],
])("labels rise along the list when signals go in %s", (_, chooseCursor) => {
  const nodes = grow(50_000, chooseCursor);
  expect(nodes).toHaveLength(50_000);
  expect(nodes.findIndex((node, index) => index > 0 && nodes[index - 1].label >= node.label)).toBe(
    -1,
  );
});

function visit(nodes: SignalNode[], due: number[]) {
  const agenda = createAgenda();
  for (const index of due) addDue(agenda, nodes[index]);
  const order: number[] = [];
  let longestQueue = 0;
  for (let node = takeDue(agenda, nodes[0]); node; node = takeDue(agenda, node.next)) {
    order.push(node.number);
    longestQueue = Math.max(longestQueue, agenda.queue.length);
  }
  return { order, longestQueue };
}

test("due signals come out once each, in list order", () => {
  const due = Array.from({ length: 300 }, (_, index) => (index * index * 31) % 499);
  const { order } = visit(
    grow(500, () => undefined),
    due,
  );
  expect(order).toEqual([...new Set(due)].sort((a, b) => a - b));
});

test("a step in which everything is due does not use the queue", () => {
  expect(
    visit(
      grow(4, () => undefined),
      [3, 1, 0, 2],
    ),
  ).toEqual({ order: [0, 1, 2, 3], longestQueue: 0 });
});
