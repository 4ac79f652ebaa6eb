/**
 * The compiler's passes recurse, and the deepest nesting that the front end accepts needs more
 * stack than Node gives by default. The size is fixed when Node starts, so it takes a new process.
 */
import { readFileSync } from "node:fs";

const STACK_OPTION = "--stack-size";
const WANTED_KB = 7 * 1024;
const NODE_DEFAULT_KB = 984;
/** Left for native frames, which V8 does not count against its limit. */
const RESERVED_KB = 1024;
const MACOS_DEFAULT_KB = 8 * 1024;

/** The stack that the system gives this process, as far as it can be learnt cheaply. */
function systemStackKb(): number {
  if (process.platform === "darwin") return MACOS_DEFAULT_KB;
  try {
    const limits = readFileSync("/proc/self/limits", "latin1");
    const softLimit = /^Max stack size\s+(\S+)/m.exec(limits)?.[1];
    return softLimit === "unlimited" ? Infinity : Number(softLimit ?? 0) / 1024;
  } catch {
    return 0;
  }
}

/**
 * The options that start Node with a large stack; none if the system has no more to give. V8's
 * limit must stay within the system's, or an overflow would be a crash and not an exception.
 */
export function largeStackOptions(): string[] {
  const sizeKb = Math.floor(Math.min(WANTED_KB, systemStackKb() - RESERVED_KB));
  return sizeKb > NODE_DEFAULT_KB ? [`${STACK_OPTION}=${sizeKb}`] : [];
}

export function canEnlargeStack(): boolean {
  const isEnlarged = process.execArgv.some((option) => option.startsWith(STACK_OPTION));
  return !isEnlarged && largeStackOptions().length > 0;
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** Does the whole command again in a process with a large stack, and gives its status. */
export async function restartWithLargeStack(...moreOptions: string[]): Promise<number> {
  const { runInForeground } = await import("./foreground.js");
  const nodeOptions = [...process.execArgv, ...largeStackOptions(), ...moreOptions];
  return runInForeground(process.execPath, [...nodeOptions, ...process.argv.slice(1)]);
}
