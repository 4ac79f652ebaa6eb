import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findCompiler } from "../../cbackend/index.js";
import { packageRoot } from "../../cbackend/package-root.js";
import { application } from "../shapes.js";
import { formatMilliseconds, type Row, type Suite } from "../suite.js";
import { invoke, rizzo, timeOf } from "../timing.js";

const EXAMPLE = join(packageRoot(), "examples", "echo.rizz");

type Start = [label: string, action: () => void];

function nativeStarts(scratch: string): Start[] {
  const newCache = (): string => mkdtempSync(join(scratch, "cache-"));
  const run = (source: string, cache: string): void => {
    invoke({ ...rizzo("run", source), env: { RIZZO_CACHE_DIR: cache } });
  };
  const warmCache = newCache();
  run(EXAMPLE, warmCache);

  let edits = 0;
  const edited = (source: string): string => {
    const path = join(scratch, "edited.rizz");
    writeFileSync(path, source.replace("Type", `${edits++} Type`));
    return path;
  };
  return [
    ["rizzo run, cached", () => run(EXAMPLE, warmCache)],
    ["rizzo run, after an edit", () => run(edited(readFileSync(EXAMPLE, "utf8")), warmCache)],
    ["1,000 lines, after an edit", () => run(edited(application(1000)), warmCache)],
    ["rizzo run, with an empty cache", () => run(EXAMPLE, newCache())],
    ["1,000 lines, with an empty cache", () => run(edited(application(1000)), newCache())],
  ];
}

export const startUpSuite: Suite = {
  name: "start-up",
  summary: "From the command to its end, on examples/echo.rizz with no input. Times are medians.",
  async measure(scratch) {
    const bare = timeOf(() => invoke({ path: process.execPath, args: ["-e", "0"] }));
    const starts: Start[] = [
      ["rizzo check", () => invoke(rizzo("check", EXAMPLE))],
      ["rizzo sim", () => invoke(rizzo("sim", EXAMPLE))],
      ...((await findCompiler()) ? nativeStarts(scratch) : []),
    ];
    const rowOf = (command: string, seconds: number): Row => ({
      command,
      time: formatMilliseconds(seconds),
      "over bare node": formatMilliseconds(seconds - bare),
    });
    return [rowOf("node", bare), ...starts.map(([label, action]) => rowOf(label, timeOf(action)))];
  },
};
