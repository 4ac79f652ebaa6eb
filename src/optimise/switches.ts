/** The optimisations of `-O2`, by the names that `--disable` takes. */
export const OPTIMISATIONS = {
  inline: "copy small functions, and those that could reuse the caller's cells, into their callers",
  fold: "compute operations on literals, and put literal globals where they are used",
  "known-case": "skip a test, a field read or a closure call whose outcome is known",
  specialise: "copy a higher-order function for the functions it is given",
  unbox: "pass the fields of a tuple or option that is built only to be taken apart",
  sink: "build a value only in the branches that use it",
  "fuse-lists": "make one loop of a function that builds a list and the only one that reads it",
  "fold-with-loops": "compute the elements of an array in the only with-loop that reads them",
  "loop-helpers": "copy into a with-loop the functions that make its blocks or read at its index",
  "base-cases": "copy the base cases of a branching recursion to its recursive calls",
  "bounds-checks": "test an innermost loop's indices once, and run a copy of it without checks",
  constants: "make data that is built from literals immortal",
  "fuse-laters": "hold a tree of `|>` and `sync` in one cell, and `tail` and `wait` in none",
  "merge-signals": "compute a signal that only one other can observe in the update of that one",
  "update-in-place": "write a new head and tail straight into the signal being updated",
  "strings-in-place": "append to a unique string, and walk along one, in place",
  "constructor-loops": "turn recursion under a constructor into a loop",
  borrow: "borrow a parameter where that holds no memory longer",
  "fuse-counts": "cancel increments against decrements, with one uniqueness test for each drop",
  reuse: "build a constructor in a cell that was just dropped",
  "known-unique": "skip the uniqueness test of a cell that cannot be shared",
  "skip-stores": "leave the fields that a reused cell already holds",
  "pack-fields": "keep a cell's `Bool`s and enumerations in its header",
  "reach-only": "visit only the signals that an event reaches",
  "share-laters": "advance a shared `Later` value once in a step",
  indirections: "let a signal that switches to a shared one point at it",
  "drop-heads": "drop a head that holds an array as soon as nothing can read it",
  "drop-captures": "drop an array that a tail has captured, in a step that will not read it",
} as const;

export type Optimisation = keyof typeof OPTIMISATIONS;

/** The optimisations that share the simplifier's walk. Each of the others has a pass of its own. */
export const SIMPLIFIER_RULES = [
  "inline",
  "fold",
  "known-case",
  "specialise",
  "unbox",
  "sink",
] as const satisfies readonly Optimisation[];

export type SimplifierRule = (typeof SIMPLIFIER_RULES)[number];

export type Switches = ReadonlySet<SimplifierRule>;
