/** For tests: runs the commands that a page of the manual shows. */
import { execa } from "execa";
import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import {
  COMMAND_PATH,
  type ScratchFolder,
  scratchFolder,
} from "../verify/testing/scratch-folder.js";
import { codeBlocksOf } from "./pages.js";

/** Gives the block as it is when each `$` line runs, with its `(rizzo)` lines as input. */
async function transcribe(folder: ScratchFolder, block: string): Promise<string> {
  const env = { PATH: join(folder.path, "bin") + delimiter + process.env.PATH };
  let transcript = "";
  for (const part of block.split(/^\$ /m).slice(1)) {
    const [command] = part.split("\n");
    const input = Array.from(part.matchAll(/^\(rizzo\) (.*\n)/gm), (match) => match[1]).join("");
    const options = { cwd: folder.path, env, input, reject: false, stripFinalNewline: false };
    const { stdout } = await execa("sh", ["-c", `exec 2>&1; ${command}`], options);
    transcript += `$ ${command}\n${String(stdout)}`;
  }
  return transcript;
}

/**
 * The page with what its `console` blocks really print. A block that opens with a comment of a
 * file's name is that file.
 */
export async function replayPage(page: string): Promise<string> {
  const folder = scratchFolder();
  const launcher = `#!/bin/sh\nexec '${process.execPath}' '${COMMAND_PATH}' "$@"\n`;
  chmodSync(folder.write("bin/rizzo", launcher), 0o755);
  let replayed = page;
  for (const { language, text } of codeBlocksOf(page)) {
    const name = /^(?:\/\/|#) (\w+\.\w+)\n/.exec(text)?.[1];
    if (name) folder.write(name, text);
    if (language !== "console") continue;
    const transcript = await transcribe(folder, text);
    replayed = replayed.replace(text, () => transcript);
  }
  return replayed;
}
