/** Cuts a failing case down to a short one that fails the same way. */
import { parseScript } from "../../src/events/script.js";
import { createScriptedWorld } from "../../src/events/scripted.js";
import { checkProgram, type CheckedLibrary } from "../../src/types/check.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { evaluateProgram } from "../evaluator/index.js";
import { applyEdit, declarationRemovals, expressionEdits, lineRemovals } from "./edits.js";
import { parenthesisRemovals, statementRemovals, type Edit } from "./edits.js";

export interface Case {
  readonly source: string;
  readonly events: string;
}

type Judge = (candidate: Case) => Promise<boolean | "stop">;

/** How long an evaluation may take, in the pauses that the evaluator makes to breathe. */
const LONGEST_ORIGINAL = 50;
const SPARE_BREATHS = 2;

/**
 * If the failing case compiles and ends, so does every candidate that `stillFails` is asked about.
 * The result is `failing`, or a candidate that it accepted. After "stop" it is asked no more.
 */
export async function shrinkCase(
  failing: Case,
  library: CheckedLibrary,
  stillFails: Judge,
): Promise<Case> {
  const isSound = await soundnessTest(failing, library);
  const shrinker = new Shrinker(failing, async (each) => (await isSound(each)) && stillFails(each));
  const typedEdits = (source: string): Edit[] => {
    const typed = tryToCheck(source, library);
    return typed === undefined ? [] : expressionEdits(source, typed);
  };

  let before: Case;
  do {
    before = shrinker.best;
    await shrinker.tryEdits("source", statementRemovals);
    await shrinker.tryEdits("source", declarationRemovals);
    await shrinker.tryEdits("events", lineRemovals);
    await shrinker.tryEdits("source", typedEdits);
    await shrinker.tryEdits("source", declarationRemovals);
    await shrinker.tryEdits("source", lineRemovals);
    await shrinker.tryEdits("source", parenthesisRemovals);
  } while (shrinker.best !== before && !shrinker.isStopped);
  return shrinker.best;
}

class Shrinker {
  best: Case;
  isStopped = false;
  private readonly accepts: Judge;
  private readonly refused = new Set<string>();

  constructor(first: Case, accepts: Judge) {
    this.best = first;
    this.accepts = accepts;
  }

  /** After a success the edits are listed anew, and the search goes on from the same position. */
  async tryEdits(part: keyof Case, editsOf: (text: string) => Edit[]): Promise<void> {
    let edits = editsOf(this.best[part]);
    let position = 0;
    while (position < edits.length && !this.isStopped) {
      const candidate = { ...this.best, [part]: applyEdit(this.best[part], edits[position]) };
      const key = JSON.stringify(candidate);
      const answer = !this.refused.has(key) && (await this.accepts(candidate));
      if (answer === "stop") {
        this.isStopped = true;
      } else if (answer) {
        this.best = candidate;
        edits = editsOf(candidate[part]);
      } else {
        this.refused.add(key);
        position++;
      }
    }
  }
}

/** An edit can make a recursion endless. A candidate must be as well behaved as the original. */
async function soundnessTest(original: Case, library: CheckedLibrary): Promise<Judge> {
  const typedOriginal = tryToCheck(original.source, library);
  if (typedOriginal === undefined) return () => Promise.resolve(true);
  const needed = await breathsTaken(typedOriginal, original.events, LONGEST_ORIGINAL);
  const limit = 2 * needed + SPARE_BREATHS;
  return async ({ source, events }) => {
    const typed = tryToCheck(source, library);
    return typed !== undefined && (await breathsTaken(typed, events, limit)) <= limit;
  };
}

/** The checker itself may be what is failing, so a crash counts as a refusal. */
function tryToCheck(text: string, library: CheckedLibrary): TypedProgram | undefined {
  try {
    return checkProgram([{ path: "case.rizz", text }], library, { needsEntry: true }).program;
  } catch {
    return undefined;
  }
}

/** Stops at one more than the limit. */
async function breathsTaken(typed: TypedProgram, events: string, limit: number): Promise<number> {
  let breaths = 0;
  const breathe = (): void => {
    if (++breaths > limit) throw new Error("the evaluation takes too long");
  };
  const script = parseScript({ path: "case.events", text: events });
  const world = createScriptedWorld(script, { usesKeyboard: true, write: () => undefined });
  // Only the length of the run matters here. How it ends is for the caller to judge.
  await evaluateProgram(typed, { ...world, breathe }).catch(() => undefined);
  return breaths;
}
