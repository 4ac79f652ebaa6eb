/** Bare metal, with picolibc, on QEMU's MPS2 board with the AN385 image. */
import { type CommandLine, quoteWord } from "../command-line.js";
import { joinPlatforms, platformFiles } from "../platforms.js";
import { scriptPath } from "../scripts.js";
import { PROCESSES, SIMPLE_SYSTEM, SOCKETS } from "./simple.js";
import type { Launch, Target } from "./target.js";

/** The board's three memories hold the code, the stack, and the data with the heap. */
const MEMORY_MAP = {
  __flash: "0",
  __flash_size: "0x400000",
  rz_stack_bottom: "0x20000000",
  __stack: "0x20400000",
  __ram: "0x21000000",
  __ram_size: "0x1000000",
  __heap_end: "0x22000000",
};

const BOARD = ["-machine", "mps2-an385", "-display", "none", "-monitor", "none"];

/** The board gets one line, and splits it again. QEMU reads two commas as one. */
function semihostingOption({ args }: CommandLine): string {
  const words = ["program", ...args].map((word) => `arg=${quoteWord(word).replaceAll(",", ",,")}`);
  return ["enable=on", "target=native", ...words].join(",");
}

function launch(qemu: string, image: string, line: CommandLine): Launch {
  const args = [...BOARD, "-semihosting-config", semihostingOption(line), "-kernel", image];
  if (!line.readsInput) return { ...line, command: qemu, args: [...args, "-serial", "null"] };
  const relayed = [scriptPath("qemu"), qemu, ...args, "-serial", "stdio"];
  return { ...line, command: process.execPath, args: relayed };
}

export const CORTEX_M3: Target = {
  platform: joinPlatforms(SIMPLE_SYSTEM, {
    prelude: platformFiles("bare", "features.h"),
    // Picolibc reads only the first 17 digits of a float.
    cold: [...platformFiles("bare", "start.c"), ...platformFiles("library", "exact.c")],
    world: platformFiles("bare", "board.c semihosting.c"),
  }),
  compiler: { commands: ["arm-none-eabi-gcc"], debianPackage: "gcc-arm-none-eabi" },
  compilerParts: [
    {
      name: "picolibc",
      debianPackage: "picolibc-arm-none-eabi",
      complaint: /cannot read spec file .picolibc\.specs/,
    },
  ],
  flags: ["--specs=picolibc.specs", "-mcpu=cortex-m3", "-mthumb", "-ffunction-sections"],
  linkFlags: [
    "--oslib=semihost",
    "--crt0=hosted",
    ...Object.entries(MEMORY_MAP).map(([name, value]) => `-Wl,--defsym=${name}=${value}`),
    // Named, so that it follows the symbols that it reads.
    "-Tpicolibc.ld",
  ],
  extension: ".elf",
  lacks: [
    SOCKETS,
    PROCESSES,
    { name: "files", features: ["files"] },
    { name: "the time of day", rows: ["now"] },
    { name: "arguments or an environment", features: ["surroundings"] },
  ],
  runner: { tool: { commands: ["qemu-system-arm"], debianPackage: "qemu-system-arm" }, launch },
};
