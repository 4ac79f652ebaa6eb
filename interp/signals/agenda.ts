/**
 * The signals that are due in this step, handed out in list order. They are sorted only when the
 * next one in the list is not due, so a step in which everything updates never uses the queue.
 */
import type { Agenda, SignalNode } from "../model.js";

export function createAgenda(): Agenda {
  return { dueCount: 0, arrivals: [], queue: [] };
}

export function addDue(agenda: Agenda, node: SignalNode): void {
  if (node.due) return;
  node.due = true;
  agenda.dueCount++;
  agenda.arrivals.push(node);
}

/** `upcoming` is the first signal of the list that the step has not passed. */
export function takeDue(agenda: Agenda, upcoming: SignalNode | undefined): SignalNode | undefined {
  const { arrivals, queue } = agenda;
  if (agenda.dueCount === 0) {
    while (arrivals.length > 0) arrivals.pop();
    return undefined;
  }
  let node = upcoming;
  if (node === undefined || !node.due) {
    for (let arrival = arrivals.pop(); arrival !== undefined; arrival = arrivals.pop()) {
      if (arrival.due) enqueue(queue, arrival);
    }
    node = queue[0];
  }
  if (queue.length > 0 && queue[0] === node) removeFirst(queue);
  node.due = false;
  agenda.dueCount--;
  return node;
}

function enqueue(queue: SignalNode[], node: SignalNode): void {
  let index = queue.length;
  while (index > 0) {
    const parent = (index - 1) >> 1;
    if (queue[parent].label < node.label) break;
    queue[index] = queue[parent];
    index = parent;
  }
  queue[index] = node;
}

function removeFirst(queue: SignalNode[]): void {
  const moved = queue.pop();
  if (moved === undefined || queue.length === 0) return;
  let index = 0;
  for (let child = 1; child < queue.length; child = 2 * index + 1) {
    if (child + 1 < queue.length && queue[child + 1].label < queue[child].label) child++;
    if (moved.label < queue[child].label) break;
    queue[index] = queue[child];
    index = child;
  }
  queue[index] = moved;
}
