import { expect, test } from "vitest";
import { placesOfCache, placesOfCommand, type System } from "./system.js";

const WINDOWS: System = {
  platform: "win32",
  env: { PATH: 'C:\\mingw\\bin;;"D:\\my tools"', LOCALAPPDATA: "C:\\Local" },
  home: "C:\\Users\\é",
  temporary: "C:\\Temp",
};
const LINUX: System = { platform: "linux", env: {}, home: "/home/é", temporary: "/tmp", userId: 7 };

test("a command on Windows is an .exe in PATH, or at a path with either slash", () => {
  expect(placesOfCommand("gcc", WINDOWS)).toEqual([
    "C:\\mingw\\bin\\gcc.exe",
    "D:\\my tools\\gcc.exe",
  ]);
  expect(placesOfCommand("E:/llvm/clang.EXE", WINDOWS)).toEqual(["E:\\llvm\\clang.EXE"]);
  expect(placesOfCommand("E:\\gcc-13.2", WINDOWS)).toEqual(["E:\\gcc-13.2.exe"]);
  expect(placesOfCommand("gcc", { ...WINDOWS, env: {} })).toEqual([]);
});

test("elsewhere a name is taken as it is", () => {
  expect(placesOfCommand("a\\cc", LINUX)).toEqual(["/usr/bin/a\\cc", "/bin/a\\cc"]);
  expect(placesOfCommand("/opt/cc", LINUX)).toEqual(["/opt/cc"]);
});

test("the cache is where each system keeps caches", () => {
  expect(placesOfCache(WINDOWS)).toEqual([
    "C:\\Local\\rizzo\\native",
    "C:\\Temp\\rizzo-cache-user",
  ]);
  expect(placesOfCache({ ...WINDOWS, env: { LOCALAPPDATA: "here" } })[0]).toBe(
    "C:\\Users\\é\\AppData\\Local\\rizzo\\native",
  );
  expect(placesOfCache(LINUX)).toEqual([
    "/home/é/.cache/rizzo/native",
    "/tmp/rizzo-cache-7",
    "/var/tmp/rizzo-cache-7",
  ]);
});
