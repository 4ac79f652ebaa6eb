/**
 * The compiler's passes recurse, and the deepest nesting that the front end accepts needs more
 * stack than Node gives by default. The size is fixed when Node starts, so it takes a new process.
 */
import { processLimit } from "./limits.js";

const STACK_OPTION = "--stack-size";
const WANTED_KB = 7 * 1024;
const NODE_DEFAULT_KB = 984;
/** Left for native frames, which V8 does not count against its limit. */
const RESERVED_KB = 1024;
/** On Windows the stack is the executable's choice, and this is that of `node.exe`. */
const WINDOWS_KB = 8 * 1024;

/**
 * The options that start Node with a large stack; none if the system has no more to give. V8's
 * limit must stay within the system's, or an overflow would be a crash and not an exception.
 */
export function largeStackOptions(platform = process.platform): string[] {
  const systemKb = platform === "win32" ? WINDOWS_KB : (processLimit("stack") ?? 0) / 1024;
  const sizeKb = Math.floor(Math.min(WANTED_KB, systemKb - RESERVED_KB));
  return sizeKb > NODE_DEFAULT_KB ? [`${STACK_OPTION}=${sizeKb}`] : [];
}

export function canEnlargeStack(): boolean {
  const isEnlarged = process.execArgv.some((option) => option.startsWith(STACK_OPTION));
  return !isEnlarged && largeStackOptions().length > 0;
}

export function adviceOnStack(platform = process.platform): string {
  return platform === "win32"
    ? "give its inner parts names of their own"
    : "raise the limit with `ulimit -s 8192`";
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** Does the whole command again in a process with a large stack, and gives its status. */
export async function restartWithLargeStack(): Promise<number> {
  const { runInForeground } = await import("./foreground.js");
  const nodeOptions = [...process.execArgv, ...largeStackOptions()];
  return runInForeground(process.execPath, [...nodeOptions, ...process.argv.slice(1)]);
}
