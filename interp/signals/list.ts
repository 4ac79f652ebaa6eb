/**
 * The signal list. Signals before the cursor belong to now; the cursor's and those after it are
 * still of the earlier instant. Labels tell which of two signals comes first, and are kept in order
 * in amortised O(log n) as in Bender et al., "Two simplified algorithms for maintaining order in a
 * list".
 */
import type { SignalList, SignalNode } from "../model.js";

const LABEL_LIMIT = 2 ** 52;
const LABEL_SPACING = 2 ** 20;
/** Each doubling of a range of labels lets it hold this many times more signals. */
const CAPACITY_GROWTH = 1.45;

export function createSignalList(): SignalList {
  return { first: undefined, last: undefined, cursor: undefined, size: 0 };
}

export function insertBeforeCursor(list: SignalList, node: SignalNode): void {
  const next = list.cursor;
  const previous = next === undefined ? list.last : next.previous;
  link(list, previous, node);
  link(list, node, next);
  list.size++;

  const low = previous === undefined ? 0 : previous.label;
  const gap = (next === undefined ? LABEL_LIMIT : next.label) - low;
  node.label = low + Math.min(LABEL_SPACING, Math.floor(gap / 2));
  if (gap < 2) spreadLabels(node);
}

export function removeFromList(list: SignalList, node: SignalNode): void {
  if (list.cursor === node) list.cursor = node.next;
  link(list, node.previous, node.next);
  node.previous = node.next = undefined;
  list.size--;
}

function link(list: SignalList, left: SignalNode | undefined, right: SignalNode | undefined): void {
  if (left === undefined) list.first = right;
  else left.next = right;
  if (right === undefined) list.last = left;
  else right.previous = left;
}

/** Relabels evenly the smallest aligned range around the node that is sparse enough. */
function spreadLabels(node: SignalNode): void {
  let first = node;
  let last = node;
  let count = 1;
  let start = node.label;
  let width = 1;
  let capacity = 1;
  do {
    width *= 2;
    capacity *= CAPACITY_GROWTH;
    start -= start % width;
    for (; first.previous !== undefined && first.previous.label >= start; count++) {
      first = first.previous;
    }
    for (; last.next !== undefined && last.next.label < start + width; count++) last = last.next;
  } while (count >= capacity && width < LABEL_LIMIT);

  const spacing = Math.floor(width / count);
  let label = start + Math.floor(spacing / 2);
  for (let each: SignalNode | undefined = first; each && each !== last.next; each = each.next) {
    each.label = label;
    label += spacing;
  }
}

export function listSignals(list: SignalList): SignalNode[] {
  const nodes: SignalNode[] = [];
  for (let node = list.first; node !== undefined; node = node.next) nodes.push(node);
  return nodes;
}
