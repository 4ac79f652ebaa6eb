import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { writeFile } from "node:fs/promises";
import { delimiter, dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { BuildError, buildExecutable, findCompiler } from "../index.js";
import { compile, inScratchFolder, scriptAsCompiler } from "../testing.js";
import { openCacheFolder } from "./cache-folder.js";
import { Cache } from "./cache.js";
import { runCompiler } from "./compiler.js";

afterEach(() => void vi.unstubAllEnvs());

test("an entry is made once, and again when it is damaged", () =>
  inScratchFolder(async (folder) => {
    const make = vi.fn((path: string) => writeFile(path, "whole"));
    const cache = new Cache(folder);
    const path = await cache.obtain("key", make);
    await cache.obtain("key", make);
    expect(make).toHaveBeenCalledTimes(1);
    writeFileSync(path, "cut");
    expect(readFileSync(await cache.obtain("key", make), "utf8")).toBe("whole");
    expect(make).toHaveBeenCalledTimes(2);
  }));

test("builds of one entry at once all get it, and leave nothing else", () =>
  inScratchFolder(async (folder) => {
    const obtain = () => new Cache(folder).obtain("key", (path) => writeFile(path, "whole"));
    const paths = await Promise.all(Array.from({ length: 8 }, obtain));
    expect(paths.map((path) => readFileSync(path, "utf8"))).toEqual(Array(8).fill("whole"));
    expect(readdirSync(folder)).toEqual(["key"]);
  }));

test("trimming removes the oldest entries, but none that was just used", () =>
  inScratchFolder(async (folder) => {
    const cache = new Cache(folder, { entries: 1, bytes: 100, graceMs: 60_000 });
    for (const key of ["old", "new", "newer"]) {
      const path = await cache.obtain(key, (path) => writeFile(path, key));
      if (key === "old") utimesSync(dirname(path), 0, 0);
    }
    await cache.trim();
    expect(readdirSync(folder).sort()).toEqual(["new", "newer"]);
  }));

test("the folder is made private, and is elsewhere if it cannot be made", () =>
  inScratchFolder(async (folder) => {
    vi.stubEnv("RIZZO_CACHE_DIR", folder);
    chmodSync(await openCacheFolder(), 0o777);
    expect(statSync(await openCacheFolder()).mode & 0o777).toBe(0o700);

    writeFileSync(join(folder, "file"), "");
    vi.stubEnv("RIZZO_CACHE_DIR", join(folder, "file"));
    vi.stubEnv("TMPDIR", folder);
    expect(await openCacheFolder()).toContain(join(folder, "rizzo-cache-"));
  }));

test.each(["", "relative"])("a HOME and an XDG_CACHE_HOME of '%s' are passed over", (value) =>
  inScratchFolder(async (folder) => {
    vi.stubEnv("RIZZO_CACHE_DIR", "");
    vi.stubEnv("HOME", value);
    vi.stubEnv("XDG_CACHE_HOME", value);
    vi.stubEnv("TMPDIR", folder);
    expect(await openCacheFolder()).toContain(join(folder, "rizzo-cache-"));
  }),
);

test.each(["launcher real-cc", "launcher --quiet real-cc -m64", "real-cc"])(
  "the identity of `%s` changes with the compiler behind the launcher",
  (command) =>
    inScratchFolder(async (folder) => {
      const [links, compilers] = [join(folder, "links"), join(folder, "compilers")];
      for (const each of [links, compilers]) mkdirSync(each);
      vi.stubEnv("PATH", [links, compilers].join(delimiter));
      await scriptAsCompiler(join(links, "launcher"), 'exec "$@"');
      symlinkSync("launcher", join(links, "real-cc"));
      const identity = async () => (await findCompiler(command))!.identity;

      await scriptAsCompiler(join(compilers, "real-cc"), "echo old");
      const before = await identity();
      expect(await identity()).toBe(before);
      await scriptAsCompiler(join(compilers, "real-cc"), "echo newer");
      expect(await identity()).not.toBe(before);
    }),
);

test("a compiler that a hang-up ends is run again, but not for ever", () =>
  inScratchFolder(async (folder) => {
    const once = `[ -e "${folder}/ran" ] || { : >"${folder}/ran"; kill -HUP $$; }`;
    const outcomeOf = async (name: string, script: string) =>
      (await runCompiler(await scriptAsCompiler(join(folder, name), script), [], folder)).succeeded;
    expect(await outcomeOf("once", once)).toBe(true);
    expect(await outcomeOf("always", "kill -HUP $$")).toBe(false);
  }));

test("a failing compiler's complaint goes to a log, not into the error", () =>
  inScratchFolder(async (folder) => {
    vi.stubEnv("RIZZO_CACHE_DIR", folder);
    const path = join(folder, "broken cc");
    expect(await findCompiler(path)).toBeUndefined();
    const broken = await scriptAsCompiler(path, "echo grumble >&2\nexit 1");
    const program = compile("fun entry _ = 0", 0);
    const error = await buildExecutable(program, {}, broken).catch((e) => e);
    expect(error).toBeInstanceOf(BuildError);
    expect(error.message).not.toContain("grumble");
    expect(readFileSync(error.message.split("report is in ")[1], "utf8")).toContain("grumble");
  }));
