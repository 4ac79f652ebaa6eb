/** Running a Windows program on Wine, so that its streams hold only what it wrote. */
import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { memo } from "../../src/support/memo.js";
import { BuildError } from "../driver/build-error.js";
import type { Runner } from "./target.js";

/** Setting up would offer to download .NET and a browser, and would add to the desktop's menus. */
const UNWANTED_PARTS = "mscoree,mshtml,winemenubuilder.exe=d";
const UTF8_LOCALE = "C.UTF-8";

/** Wine reads arguments and the names of files in the locale's encoding, and ours are UTF-8. */
export function wineEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const quiet = { WINEDEBUG: "-all", ...env };
  if (/utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || "")) return quiet;
  return { ...quiet, [env.LC_ALL ? "LC_ALL" : "LC_CTYPE"]: UTF8_LOCALE };
}

/**
 * The first program of a session sets Wine up, says so, and leaves its streams to services that
 * outlive it. So the first is a command prompt, which ends when this process closes its input.
 */
function openSession(wine: string): Promise<void> {
  const env = { WINEDLLOVERRIDES: UNWANTED_PARTS, ...wineEnvironment(process.env) };
  const prompt = spawn(wine, ["cmd"], { env, detached: true });
  let complaints = "";
  prompt.stderr.setEncoding("utf8").on("data", (text: string) => (complaints += text));
  return new Promise<void>((onReady, onFailure) => {
    const fail = (reason: string): void =>
      onFailure(new BuildError(`Wine does not start: ${reason.trim()}`));
    prompt.stdout.once("data", () => onReady());
    prompt.once("error", (error) => fail(error.message));
    prompt.once("close", (status) => fail(complaints || `it ended with status ${status}`));
  }).finally(() => {
    for (const stream of prompt.stdio) (stream as Socket).unref();
    prompt.unref();
  });
}

const sessions = new Map<string, Promise<void>>();

export const WINE: Runner = {
  tool: { commands: ["wine", "wine64"], debianPackage: "wine" },
  prepare: (wine) => memo(sessions, wine, () => openSession(wine)),
  launch: (wine, executable, { args, env }) => ({
    command: wine,
    args: [executable, ...args],
    env: wineEnvironment(env),
  }),
};
