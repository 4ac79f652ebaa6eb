/** Signals that can never be updated again: "Finished outputs" in `docs/machine.md`. */
import type { SignalNode, State, Step } from "../model.js";

/** A signal that is due, or has its turn, gets a new tail. */
export function isFinished(state: State, node: SignalNode): boolean {
  return node.liveSources === 0 && !node.due && node !== state.step?.current;
}

/** Tells all that wait on a signal that it is finished, and so on for those that this finishes. */
export function finish(state: State, step: Step, first: SignalNode): void {
  const finishing = [first];
  for (const node of finishing) {
    node.liveSources = 0;
    for (const output of node.outputs ?? []) step.finishedOutputs.push(output);
    for (const retained of node.retained ?? []) step.retained.push(retained);
    node.outputs = node.retained = undefined;
    for (const follower of node.followers ?? []) finishing.push(follower);
    for (let each = node.subscribers; each !== undefined; each = each.next) {
      each.listener.liveSources--;
      if (isFinished(state, each.listener)) finishing.push(each.listener);
    }
  }
}
