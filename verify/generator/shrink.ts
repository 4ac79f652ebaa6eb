/** Cuts a failing case down to a short one that fails the same way. */
import { parseScript } from "../../src/events/script.js";
import { createScriptedWorld } from "../../src/events/scripted.js";
import type { SourceFile } from "../../src/support/source.js";
import type { CheckedLibrary } from "../../src/types/check.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { evaluateProgram } from "../evaluator/index.js";
import { checkCase, filesOf, MAIN_PATH, type Case } from "./case.js";
import { applyEdit, declarationRemovals, expressionEdits, lineRemovals } from "./edits.js";
import { moduleWordRemovals, parenthesisRemovals, statementRemovals, type Edit } from "./edits.js";

type Judge = (candidate: Case) => Promise<boolean | "stop">;

/** How long an evaluation may take, in the pauses that the evaluator makes to breathe. */
const LONGEST_ORIGINAL = 50;
const SPARE_BREATHS = 2;

const EVENTS_PATH = "case.events";

type Edits = (text: string, path: string) => Edit[];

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
  const typedEdits: Edits = (text, path) => {
    const typed = tryToCheck(shrinker.best, library);
    return typed === undefined ? [] : expressionEdits({ path, text }, typed);
  };

  let before: Case;
  do {
    before = shrinker.best;
    await shrinker.tryInSources(statementRemovals);
    await shrinker.tryInSources(moduleWordRemovals);
    await shrinker.tryInSources(declarationRemovals);
    await shrinker.tryEdits(EVENTS_PATH, lineRemovals);
    await shrinker.tryInSources(typedEdits);
    await shrinker.tryInSources(declarationRemovals);
    await shrinker.tryInSources(lineRemovals);
    await shrinker.tryInSources(parenthesisRemovals);
  } while (shrinker.best !== before && !shrinker.isStopped);
  return shrinker.best;
}

/** Empty for a module that has gone. */
function textAt(path: string, whole: Case): string {
  if (path === EVENTS_PATH) return whole.events;
  return filesOf(whole).find((file) => file.path === path)?.text ?? "";
}

/** A module goes once no file imports it. */
function withText(path: string, text: string, whole: Case): Case {
  if (path === EVENTS_PATH) return { ...whole, events: text };
  const files = filesOf(whole).map((file) => (file.path === path ? { path, text } : file));
  const [main, ...modules] = files;
  const isImported = (module: SourceFile): boolean =>
    files.some((file) => file.text.includes(`${module.path.replace(/\.rizz$/, "")}"`));
  return { source: main.text, modules: modules.filter(isImported), events: whole.events };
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

  /** Importers come first, since what they give up frees what they import. */
  async tryInSources(editsOf: Edits): Promise<void> {
    const modules = (this.best.modules ?? []).map(({ path }) => path).toReversed();
    for (const path of [MAIN_PATH, ...modules]) await this.tryEdits(path, editsOf);
  }

  /** After a success the edits are listed anew, and the search goes on from the same position. */
  async tryEdits(path: string, editsOf: Edits): Promise<void> {
    let edits = editsOf(textAt(path, this.best), path);
    let position = 0;
    while (position < edits.length && !this.isStopped) {
      const text = applyEdit(textAt(path, this.best), edits[position]);
      const candidate = withText(path, text, this.best);
      const key = JSON.stringify(candidate);
      const answer = !this.refused.has(key) && (await this.accepts(candidate));
      if (answer === "stop") {
        this.isStopped = true;
      } else if (answer) {
        this.best = candidate;
        edits = editsOf(text, path);
      } else {
        this.refused.add(key);
        position++;
      }
    }
  }
}

/** An edit can make a recursion endless. A candidate must be as well behaved as the original. */
async function soundnessTest(original: Case, library: CheckedLibrary): Promise<Judge> {
  const typedOriginal = tryToCheck(original, library);
  if (typedOriginal === undefined) return () => Promise.resolve(true);
  const needed = await breathsTaken(typedOriginal, original.events, LONGEST_ORIGINAL);
  const limit = 2 * needed + SPARE_BREATHS;
  return async (candidate) => {
    const typed = tryToCheck(candidate, library);
    return typed !== undefined && (await breathsTaken(typed, candidate.events, limit)) <= limit;
  };
}

/** The checker itself may be what is failing, so a crash counts as a refusal. */
function tryToCheck(checked: Case, library: CheckedLibrary): TypedProgram | undefined {
  try {
    return checkCase(checked, library).program;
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
  const script = parseScript({ path: EVENTS_PATH, text: events });
  const world = createScriptedWorld(script, { usesKeyboard: true, write: () => undefined });
  // Only the length of the run matters here. How it ends is for the caller to judge.
  await evaluateProgram(typed, { ...world, breathe }).catch(() => undefined);
  return breaths;
}
