/** Monotonic milliseconds. */
export function realTime(): number {
  return process.uptime() * 1000;
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Lets Node see input and signals. */
export function yieldToNode(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** A wait that ends when something happens. It may end early, so the waiter looks again. */
export class Wakeup {
  wakes = 0;
  private resolve?: () => void;

  readonly wake = (): void => {
    this.wakes++;
    this.resolve?.();
  };

  async wait(timeoutMs: number): Promise<void> {
    const timeout = setTimeout(this.wake, Math.min(Math.ceil(timeoutMs), LONGEST_TIMEOUT_MS));
    await new Promise<void>((resolve) => (this.resolve = resolve));
    this.resolve = undefined;
    clearTimeout(timeout);
  }
}
