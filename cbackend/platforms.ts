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
    "reactive/turns/spare.c",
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

/** Files of one folder of `runtime-c/platform/`. */
export function platformFiles(folder: string, names: string): string[] {
  return names
    .trim()
    .split(/\s+/)
    .map((name) => `platform/${folder}/${name}`);
}

/** What systems with a C library share. Each adds what `platform/hosted/system.h` asks for. */
export const HOSTED: Platform = {
  prelude: [],
  hot: platformFiles("hosted", "loop.c"),
  cold: platformFiles("hosted/process", "arguments.c library.c run.c"),
  world: [
    ...platformFiles("hosted", "base.c live.c load.c output.c poll.c sources.c world.c"),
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
  features: { surroundings: platformFiles("hosted/features", "surroundings.c") },
};

/** For a hosted system that also has sockets, files, processes and threads. */
export const OPERATING_SYSTEM: Partial<Platform> = {
  cold: platformFiles("hosted/process", "floats.c"),
  world: platformFiles("hosted/sockets", "connect.c listen.c peer.c"),
  features: {
    foreign: platformFiles("hosted/foreign", "driver.c queue.c values.c"),
    files: platformFiles("hosted/files", "answers.c child.c driver.c pieces.c reading.c whole.c"),
    net: platformFiles("hosted/net", "driver.c endpoint.c socket.c stream.c watch.c"),
  },
};

export function joinPlatforms(...parts: readonly Partial<Platform>[]): Platform {
  const features: Platform["features"] = {};
  for (const part of parts) {
    for (const name of Object.keys(part.features ?? {}) as FeatureName[]) {
      features[name] = [...(features[name] ?? []), ...(part.features?.[name] ?? [])];
    }
  }
  return {
    prelude: parts.flatMap((part) => part.prelude ?? []),
    hot: parts.flatMap((part) => part.hot ?? []),
    cold: parts.flatMap((part) => part.cold ?? []),
    world: parts.flatMap((part) => part.world ?? []),
    features,
  };
}

export const POSIX = joinPlatforms(HOSTED, OPERATING_SYSTEM, {
  prelude: platformFiles("posix", "features.h"),
  cold: platformFiles("posix/process", "cgroup.c memory.c stack.c"),
  world: platformFiles("posix", "columns.c interrupt.c sockets.c system.c terminal.c wait.c"),
  features: {
    foreign: platformFiles("posix/foreign", "bell.c"),
    files: platformFiles("posix/files", "disk.c spawn.c"),
  },
});
