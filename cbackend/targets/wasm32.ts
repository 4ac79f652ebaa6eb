/** A WASI module, run on Node. */
import { joinPlatforms, platformFiles } from "../platforms.js";
import { scriptPath } from "../scripts.js";
import { PROCESSES, SIMPLE_SYSTEM, SOCKETS } from "./simple.js";
import type { Target } from "./target.js";

export const WASM32: Target = {
  platform: joinPlatforms(SIMPLE_SYSTEM, {
    prelude: platformFiles("wasi", "features.h"),
    cold: [...platformFiles("hosted/process", "floats.c"), ...platformFiles("wasi", "stack.c")],
    world: [...platformFiles("posix", "system.c"), ...platformFiles("wasi", "wait.c")],
    features: {
      files: [
        ...platformFiles("hosted/files", "answers.c driver.c pieces.c reading.c whole.c"),
        ...platformFiles("posix/files", "disk.c"),
      ],
    },
  }),
  compiler: { commands: ["clang"], debianPackage: "clang" },
  compilerParts: [
    { name: "wasm-ld", debianPackage: "lld", complaint: /Executable "wasm-ld[^"]*" doesn't exist/ },
    {
      name: "WASI's C library",
      debianPackage: "wasi-libc",
      complaint:
        /'(bits\/libc-header-start|string|stdio|stdlib)\.h' file not found|cannot open crt1/,
    },
    {
      name: "clang's helpers for wasm32",
      debianPackage: "libclang-rt-dev-wasm32",
      complaint: /cannot open .*libclang_rt\.builtins/,
    },
  ],
  flags: ["--target=wasm32-wasi"],
  linkFlags: ["-Wl,--strip-debug,--export-table,--export-if-defined=rizzo_stack_overflow"],
  extension: ".wasm",
  lacks: [SOCKETS, PROCESSES, { name: "real paths", rows: ["file_real_path"] }],
  runner: {
    launch: (node, module, line) => ({
      ...line,
      command: node,
      args: ["--no-warnings", scriptPath("wasi"), module, ...line.args],
    }),
  },
};
