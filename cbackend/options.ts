/** What a build can be asked for. Whatever is not asked for is not compiled in. */
import type { CellPool } from "../src/ir/ir.js";
import type { TargetName } from "./targets/table.js";

export interface NativeOptions {
  /** The machine itself by default. */
  readonly target?: TargetName;
  /** The program is for `library/`: it checks its own stack, and its code is kept small. */
  readonly library?: boolean;
  /** The executable takes `--stats FILE`. */
  readonly counters?: boolean;
  /** The executable takes `--trace FILE`. */
  readonly trace?: boolean;
  /** Where the counters and the trace go when the executable is not told. */
  readonly statsPath?: string;
  readonly tracePath?: string;
  readonly debugInfo?: boolean;
  readonly debugMalloc?: boolean;
  readonly infoHeap?: boolean;
  /** AddressSanitizer and UBSan, with one `malloc` for each cell. */
  readonly sanitize?: boolean;
  /** Optimises a large program's C as fully as a small one's, however long that takes. */
  readonly fullEffort?: boolean;
  /** Spends the least time on the program's C, for a program that runs once and briefly. */
  readonly quick?: boolean;
}

/** The definitions that `runtime-c/config.h` reads. */
export function optionMacros(options: NativeOptions, pool: CellPool | undefined): string {
  const macros = {
    RZ_STATS: options.counters === true || options.statsPath !== undefined,
    RZ_TRACE: options.trace === true || options.tracePath !== undefined,
    RZ_DEBUG_INFO: options.debugInfo,
    RZ_DEBUG_MALLOC: options.debugMalloc,
    RZ_INFO_HEAP: options.infoHeap,
    RZ_SANITIZE: options.sanitize,
  };
  const switches = Object.entries(macros)
    .filter(([, isOn]) => isOn)
    .map(([name]) => `#define ${name} 1\n`);
  return switches.join("") + (pool ? `#define RZ_CELL_WORDS ${pool.cellWords}\n` : "");
}
