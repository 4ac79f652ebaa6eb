/** Questions about the past, answered by running it again. */
import { History } from "../inspect/history.js";
import type { EffectListener, Timeline } from "./timeline.js";

/** What happened to a cell up to now. */
export function historyOf(timeline: Timeline, id: number, limit?: number): History {
  const { time, checkpoints } = timeline;
  const history = new History(limit);
  const beforeAllocation = checkpoints.all.findLast(
    (each) => each.allocs <= id && each.time <= time,
  );
  timeline.replay(beforeAllocation ?? checkpoints.all[0], time, (effect) => {
    if (effect.id === id) history.add(effect);
  });
  return history;
}

/** Goes back to the latest earlier time at which `test` holds after a move; else to the start. */
export function seekBackwards<Found>(
  timeline: Timeline,
  listener: EffectListener,
  test: () => Found | undefined,
): Found | undefined {
  let latest: { time: number; found: Found } | undefined;
  for (let end = timeline.time - 1; end > 0 && latest === undefined;) {
    const from = timeline.checkpoints.latestUpTo(end - 1);
    timeline.replay(from, end, listener, () => {
      const found = test();
      if (found !== undefined) latest = { time: timeline.time, found };
    });
    end = from.time;
  }
  timeline.seek(latest?.time ?? 0);
  return latest?.found;
}
