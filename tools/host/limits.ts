/** What the system lets this process have. Sizes are in bytes. */
import { readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { join } from "node:path";
import { getHeapStatistics } from "node:v8";

/** How the names start in Node's report. Their endings differ between its versions. */
const LIMIT_NAMES = { stack: "stack_size", data: "data_seg_size", addresses: "virtual_memory" };
/** About what Node has mapped when it starts, for a system that does not tell. */
const USUAL_MAPPED_BYTES = { VmSize: 1300 * 2 ** 20, VmData: 600 * 2 ** 20 };

type UserLimits = Readonly<Record<string, { readonly soft: number | "unlimited" }>>;

let userLimits: UserLimits | undefined;

function readUserLimits(): UserLimits {
  // Otherwise the report looks up the host name of each open socket.
  const report = process.report as typeof process.report & { excludeNetwork: boolean };
  const { excludeNetwork } = report;
  report.excludeNetwork = true;
  try {
    return (report.getReport() as { userLimits?: UserLimits }).userLimits ?? {};
  } finally {
    report.excludeNetwork = excludeNetwork;
  }
}

/** The limit that `ulimit` sets. Gives nothing on a system that has none of the kind. */
export function processLimit(kind: keyof typeof LIMIT_NAMES): number | undefined {
  userLimits ??= readUserLimits();
  const name = Object.keys(userLimits).find((each) => each.startsWith(LIMIT_NAMES[kind]));
  if (name === undefined) return undefined;
  const { soft } = userLimits[name];
  return soft === "unlimited" ? Infinity : soft;
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** A group is bound by each one above it. In a container, only the mount's root may be there. */
function leastLimitAlong(mount: string, group: string, file: string): number {
  const parts = group.split("/");
  const folders = parts.map((_, index) => join(mount, ...parts.slice(0, index + 1)));
  return Math.min(...folders.map((folder) => Number(textOf(join(folder, file))) || Infinity));
}

/** `membership` has lines of `NUMBER:CONTROLLERS:GROUP`. Version 2 names no controller. */
export function cgroupMemoryLimit(membership: string, mount: string): number {
  const firstGroup = /^\d+:(?:[^:\n]*,)?memory(?:,[^:\n]*)?:(.*)$/m.exec(membership)?.[1] ?? "";
  const secondGroup = /^\d+::(.*)$/m.exec(membership)?.[1] ?? "";
  return Math.min(
    leastLimitAlong(join(mount, "memory"), firstGroup, "memory.limit_in_bytes"),
    leastLimitAlong(mount, secondGroup, "memory.max"),
  );
}

function mappedBytes(field: keyof typeof USUAL_MAPPED_BYTES): number {
  const kilobytes = new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(textOf("/proc/self/status"))?.[1];
  return kilobytes === undefined ? USUAL_MAPPED_BYTES[field] : Number(kilobytes) * 1024;
}

/** How much more this process may take before an allocation fails or the system ends it. */
export function memoryLeft(): number {
  const groupLimit = cgroupMemoryLimit(textOf("/proc/self/cgroup"), "/sys/fs/cgroup");
  return Math.min(
    Math.min(totalmem() || Infinity, groupLimit) - process.resourceUsage().maxRSS * 1024,
    (processLimit("addresses") ?? Infinity) - mappedBytes("VmSize"),
    (processLimit("data") ?? Infinity) - mappedBytes("VmData"),
  );
}

/**
 * Node collects garbage late when it does not know of a limit, and its threads take address space
 * of their own as they start work. So live cells get only this part of what the system has left.
 */
const SHARE_OF_MEMORY_LEFT = 1 / 4;

/** Measured once: the garbage of an earlier run is not taken from a later one. */
let leftAtFirstRun: number | undefined;

/** The machine reports `out of memory` well before Node or the system would give up. */
export function machineMemoryBudget(): number {
  leftAtFirstRun ??= memoryLeft();
  return Math.min(getHeapStatistics().heap_size_limit / 2, leftAtFirstRun * SHARE_OF_MEMORY_LEFT);
}
