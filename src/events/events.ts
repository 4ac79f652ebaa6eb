/** An event script as data. `docs/events.md` gives its text form. All text is bytes. */

export type TextEvent =
  | { readonly kind: "console"; readonly text: string }
  | { readonly kind: "key"; readonly text: string }
  | { readonly kind: "port"; readonly port: number; readonly text: string };

export interface Advance {
  readonly kind: "advance";
  readonly milliseconds: bigint;
  /** Of the timers due at the very end, the last channel that fires. All do if this is absent. */
  readonly through?: number;
}

export type ScriptEvent = TextEvent | Advance;

export interface EventScript {
  readonly seed?: bigint;
  readonly events: readonly ScriptEvent[];
}
