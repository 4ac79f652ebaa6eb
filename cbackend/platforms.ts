/** The files of `runtime-c/` that make a program's runtime: the core's, and those of one platform. */
import type { FeatureName } from "../src/ir/outside.js";

interface Sources {
  /** What a step spends its time in. */
  readonly hot: readonly string[];
  /** What runs once, or mostly waits for the system. It is optimised less, to build sooner. */
  readonly cold: readonly string[];
}

/** Together these define all that `runtime-c/platform/platform.h` declares. */
export interface Platform extends Sources {
  /** Headers that come before all others. */
  readonly prelude: readonly string[];
  /** Files that know nothing of cells, and so are compiled once for all options. */
  readonly world: readonly string[];
  /** Like those, but only for a program that holds one of the feature's rows. */
  readonly features: Partial<Record<FeatureName, readonly string[]>>;
}

export const CORE: Sources = {
  hot: [
    "heap/heap.c",
    "heap/lazy.c",
    "heap/pool.c",
    "heap/table.c",
    "reactive/kept.c",
    "reactive/later.c",
    "reactive/observer.c",
    "reactive/order.c",
    "reactive/schedule.c",
    "reactive/sharing.c",
    "reactive/signals.c",
    "reactive/step.c",
    "reactive/turns/sent.c",
    "reactive/turns/stale.c",
    "reactive/turns/sweep.c",
    "values/array.c",
    "values/closure.c",
    "values/format.c",
    "values/number.c",
    "values/random.c",
    "values/text.c",
    "values/utf8.c",
    "values/vector.c",
  ],
  cold: [
    "core.c",
    "failure.c",
    "heap/buffer.c",
    "heap/pages.c",
    "inspect/census.c",
    "inspect/counters.c",
    "inspect/inspect.c",
    "inspect/report.c",
    "inspect/trace.c",
    "reactive/channel.c",
    "values/output.c",
  ],
};

export const POSIX: Platform = {
  prelude: ["platform/posix/features.h"],
  hot: ["platform/posix/loop.c"],
  cold: [
    "platform/posix/process/arguments.c",
    "platform/posix/process/cgroup.c",
    "platform/posix/process/library.c",
    "platform/posix/process/memory.c",
    "platform/posix/process/run.c",
    "platform/posix/process/stack.c",
  ],
  world: [
    "platform/posix/base.c",
    "platform/posix/columns.c",
    "platform/posix/interrupt.c",
    "platform/posix/live.c",
    "platform/posix/load.c",
    "platform/posix/output.c",
    "platform/posix/poll.c",
    "platform/posix/sockets/connect.c",
    "platform/posix/sockets/listen.c",
    "platform/posix/sockets/peer.c",
    "platform/posix/sources.c",
    "platform/posix/terminal.c",
    "platform/posix/world.c",
    "world/buffer.c",
    "world/scripts/calls.c",
    "world/channels.c",
    "world/drivers.c",
    "world/encoding.c",
    "world/input.c",
    "world/keys.c",
    "world/scripts/parse.c",
    "world/scripts/record.c",
    "world/scripts/script.c",
    "world/timers.c",
  ],
  features: {
    foreign: [
      "platform/posix/foreign/driver.c",
      "platform/posix/foreign/queue.c",
      "platform/posix/foreign/values.c",
    ],
    surroundings: ["platform/posix/features/surroundings.c"],
    files: [
      "platform/posix/files/answers.c",
      "platform/posix/files/child.c",
      "platform/posix/files/driver.c",
      "platform/posix/files/pieces.c",
      "platform/posix/files/reading.c",
      "platform/posix/files/whole.c",
    ],
    net: [
      "platform/posix/net/driver.c",
      "platform/posix/net/endpoint.c",
      "platform/posix/net/socket.c",
      "platform/posix/net/stream.c",
      "platform/posix/net/watch.c",
    ],
  },
};
