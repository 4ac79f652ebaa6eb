import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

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
 * Gives the compiler's recursive passes room for the deepest nesting that the front end accepts.
 * V8's limit must stay within the system's, or an overflow would be a crash and not an exception.
 * For the main thread only.
 */
export function raiseStackLimit(): void {
  const sizeKb = Math.floor(Math.min(WANTED_KB, systemStackKb() - RESERVED_KB));
  if (sizeKb > NODE_DEFAULT_KB) setFlagsFromString(`--stack-size=${sizeKb}`);
}
