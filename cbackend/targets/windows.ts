/** Windows on x86-64, built with mingw-w64. Any other system runs its programs on Wine. */
import { HOSTED, joinPlatforms, OPERATING_SYSTEM, platformFiles } from "../platforms.js";
import type { Target } from "./target.js";
import { WINE } from "./wine.js";

const PLATFORM = joinPlatforms(HOSTED, OPERATING_SYSTEM, {
  prelude: platformFiles("windows", "features.h"),
  cold: platformFiles("windows/process", "memory.c stack.c"),
  world: platformFiles(
    "windows",
    "console.c input.c interrupt.c sockets.c system.c wait.c win32.c",
  ),
  features: { files: platformFiles("windows/files", "disk.c spawn.c") },
});

/**
 * As Windows itself has it: with its own compiler, and no emulator. A user's C may use POSIX threads,
 * and their library is linked in, so that the executable still needs no DLL beside it.
 */
export const WINDOWS_AT_HOME: Target = {
  platform: PLATFORM,
  helperFiles: platformFiles("windows/foreign", "helper.c"),
  compilerParts: [],
  flags: [],
  linkFlags: ["-lws2_32", "-Wl,-Bstatic,-lwinpthread,-Bdynamic", "-s"],
  extension: ".exe",
  lacks: [],
};

export const WINDOWS: Target = {
  ...WINDOWS_AT_HOME,
  compiler: { commands: ["x86_64-w64-mingw32-gcc"], debianPackage: "gcc-mingw-w64-x86-64-win32" },
  runner: WINE,
};
