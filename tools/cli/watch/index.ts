/** `--watch`: does the command in a child process, and again whenever one of its inputs changes. */
import { setTimeout as sleep } from "node:timers/promises";
import { printable } from "../../../src/support/diagnostics/render.js";
import { IR_EXTENSION } from "../../driver/file-system.js";
import { usageFailure } from "../../host/failure.js";
import { runInForeground } from "../../host/foreground.js";
import { printNote } from "../../host/report.js";
import { largeStackOptions } from "../../host/stack.js";
import { rizzoFiles } from "../linkage.js";
import { namesStream } from "../once-only.js";
import type { RunArguments } from "../options.js";
import { findTests } from "../test/find.js";
import { testedPaths, type TestArguments } from "../test/options.js";
import { despiteFailure, Inputs } from "./inputs.js";

/** Polling sees every way of saving, also on a shared or networked drive that sends no events. */
const POLL_MS = 150;
/** A save may take several writes, and a formatter or a checkout several files. */
const SETTLE_MS = 40;

type Survey = () => Inputs;

/** The last mention of a flag counts, and the words after `--` are not the command's. */
function childArguments(): string[] {
  const words = process.argv.slice(1);
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const line = words.toSpliced(end, 0, "--watch=false");
  return [...process.execArgv, ...largeStackOptions(), ...line];
}

async function nextChange(before: Inputs, survey: Survey): Promise<string> {
  for (let latest = before; ; await sleep(POLL_MS)) {
    while (latest.isStale()) {
      latest = survey();
      await sleep(SETTLE_MS);
      const changed = latest.changeSince(before);
      if (changed !== undefined && !latest.isStale()) return changed;
    }
  }
}

/** It ends only by a signal. */
async function watch(args: Readonly<Record<string, unknown>>, survey: Survey): Promise<number> {
  if (namesStream(args)) throw usageFailure("--watch needs files, and a pipe is read only once");
  for (;;) {
    const inputs = survey();
    const stopper = new AbortController();
    const given = { env: process.env, options: [], stop: stopper.signal };
    const ended = runInForeground(process.execPath, childArguments(), given).then((status) => {
      if (stopper.signal.aborted) return;
      printNote(`ended with status ${status}; waiting for a change (Ctrl-C stops)`);
    });
    const changed = await nextChange(inputs, survey);
    stopper.abort();
    await ended;
    printNote(`${printable(changed)} changed; starting again`);
  }
}

export function watchRun(args: RunArguments): Promise<number> {
  const paths = rizzoFiles(args);
  const printed = paths.filter((path) => path.endsWith(IR_EXTENSION));
  return watch(args, () => {
    const inputs = new Inputs();
    inputs.addProgram(printed.length > 0 ? [] : paths, args);
    for (const path of [...printed, args.events ?? []].flat()) inputs.addFile(path);
    return inputs;
  });
}

export function watchTests(args: TestArguments): Promise<number> {
  const paths = testedPaths(args);
  return watch(args, () => {
    const inputs = new Inputs();
    for (const path of paths) inputs.addFile(path);
    const found = despiteFailure(() => findTests(inputs.system, paths));
    for (const path of found?.strays ?? []) inputs.addFile(path);
    for (const [path, cases] of found?.programs ?? []) {
      inputs.addProgram([path], args);
      for (const { script, input, expected } of cases) {
        // What the command writes itself must not start it again.
        const read = [script, input, args.update ? undefined : expected];
        for (const each of read) if (each !== undefined) inputs.addFile(each);
      }
    }
    return inputs;
  });
}
