/** Something that gives events until its last one: a file that is being read, or a child. */
export interface Feed {
  /** The next event's text, if there is one now. It throws what the system refuses. */
  next(): string | undefined;
  /** Gives up what it holds. It may be called again. */
  close(): void;
}

/** Called by a feed that may have an event again. */
export type Wake = () => void;
