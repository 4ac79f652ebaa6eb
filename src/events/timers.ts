export interface Timer {
  readonly channel: number;
  readonly period: bigint;
  readonly openedAt: bigint;
  due: bigint;
  /** Its index in the heap, so that closing needs no search. */
  position: number;
}

function firesBefore(a: Timer, b: Timer): boolean {
  return a.due === b.due ? a.channel < b.channel : a.due < b.due;
}

/** The open timers, in a binary heap ordered by due time and then by order of creation. */
export class TimerQueue {
  private readonly heap: Timer[] = [];

  get first(): Readonly<Timer> | undefined {
    return this.heap[0];
  }

  add(channel: number, period: bigint, now: bigint): Timer {
    const timer = { channel, period, openedAt: now, due: now + period, position: this.heap.length };
    this.heap.push(timer);
    this.settle(timer);
    return timer;
  }

  remove(timer: Timer): void {
    const last = this.heap[this.heap.length - 1];
    this.swap(timer, last);
    this.heap.pop();
    if (last !== timer) this.settle(last);
  }

  /** Makes the first timer due one period later. */
  postponeFirst(): void {
    const timer = this.heap[0];
    timer.due += timer.period;
    this.settle(timer);
  }

  private settle(timer: Timer): void {
    const heap = this.heap;
    while (timer.position > 0) {
      const parent = heap[(timer.position - 1) >> 1];
      if (!firesBefore(timer, parent)) break;
      this.swap(timer, parent);
    }
    for (;;) {
      let child = 2 * timer.position + 1;
      if (child + 1 < heap.length && firesBefore(heap[child + 1], heap[child])) child++;
      if (child >= heap.length || !firesBefore(heap[child], timer)) return;
      this.swap(timer, heap[child]);
    }
  }

  private swap(a: Timer, b: Timer): void {
    [a.position, b.position] = [b.position, a.position];
    this.heap[a.position] = a;
    this.heap[b.position] = b;
  }
}
