/** The limits and delays that both worlds keep. `runtime-c/shared.h` is generated from them. */
const MIB = 1024 * 1024;

export const LIMITS = {
  maxLineBytes: 16 * MIB,
  /** The lines of a script that are warned of for ending in blanks. */
  maxWarnedLines: 10,
  /** How much of a string argument a recording spells out. */
  shownArgumentBytes: 64,
  /** No terminal sends a longer sequence; the bound keeps junk from being held back for ever. */
  longestSequence: 256,
  /** How long an Escape waits for the rest of a sequence. */
  typedEscapeMs: 100,
  pipedEscapeMs: 500,
  /** How long late timers, or input, may keep the other waiting. */
  turnMs: 10,
  /** While the program is busy, how often its output and recording are flushed. */
  flushIntervalMs: 20,
  /** How long the step in progress, and then the last output, may take after an interruption. */
  graceMs: 250,

  maxClients: 1000,
  maxUnsentBytes: 16 * MIB,
  /** The connections that are still delivering after their output has finished. */
  maxClosing: 64,
  /** No event tells that bytes were acknowledged, so it is asked this often. */
  closingCheckMs: 100,
  interruptedWaitMs: 10_000,
  /** For a peer that takes nothing. */
  peerPatienceMs: 5000,
  /** For one that has all, is silent, and keeps its end open. */
  peerQuietMs: 1000,
  /** For one that has all and goes on replying. */
  peerRepliesMs: 10_000,
} as const;

export const LINE_TOO_LONG = `a line of input is longer than ${LIMITS.maxLineBytes / MIB} MiB`;

/** As a shell reports a process that `SIGPIPE` ended. */
export const CLOSED_OUTPUT_STATUS = 141;
