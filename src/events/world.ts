/**
 * What a running program sees of the outside. The machine and the evaluator do no I/O of their
 * own: they are given a scripted world or a live one. All text is bytes, one in each character.
 */

/** Timers and ports get the numbers after these two, in the order they are opened. */
export const CONSOLE_CHANNEL = 0;
export const KEYBOARD_CHANNEL = 1;

export interface WorldEvent {
  readonly channel: number;
  /** A timer gives the milliseconds since it was opened; the other channels give text. */
  readonly value: string | bigint;
}

/** A failure that becomes a runtime error at the place of the call, such as a port in use. */
export class WorldError extends Error {}

/** A scripted world never returns a promise. */
export type Eventually<T> = T | Promise<T>;

export interface World {
  readonly seed: bigint;
  write(bytes: string): void;
  openTimer(periodMs: bigint): number;
  /** A port that is open already gets a further channel; each line is an event on each in turn. */
  openPort(port: number): Eventually<number>;
  closeChannel(channel: number): void;
  /** Returns the number that `send` takes. */
  connect(port: number): Eventually<number>;
  send(connection: number, bytes: string): void;
  /** Nothing more will be sent. A world that opens no socket has no need to know. */
  disconnect?(connection: number): void;
  /** Gives nothing when no channel that is waited on can produce again, or the script is over. */
  nextEvent(isWaitedOn: (channel: number) => boolean): Eventually<WorldEvent | undefined>;
  /** Called now and then during a long computation, so that a live world can see a Ctrl-C. */
  breathe(): Eventually<void>;
}
