/** A build that failed for a reason outside the program. The message is one plain sentence. */
export class BuildError extends Error {}
