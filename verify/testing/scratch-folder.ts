/** For tests that run the built command as a user does. `npm test` builds it first. */
import { execa, type Options, type ResultPromise } from "execa";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { packageRoot } from "../../cbackend/package-root.js";

export const COMMAND_PATH = join(packageRoot(), "bin", "rizzo.js");

const RUN_OPTIONS = { reject: false, stripFinalNewline: false } as const;

export interface ScratchFolder {
  readonly path: string;
  /** Gives the file's whole path. */
  write(name: string, contents: string | Uint8Array): string;
  read(name: string): string;
  /** Runs the command in the folder. The line is split at spaces. */
  rizzo(line: string | string[], options?: RunOptions): ResultPromise<typeof RUN_OPTIONS>;
}

type RunOptions = Pick<Options, "input" | "env">;

/** A folder with these files in it, removed when the running test ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): ScratchFolder {
  const path = mkdtempSync(join(tmpdir(), "rizzo-test-"));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  const folder: ScratchFolder = {
    path,
    write(name, contents) {
      const file = join(path, name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, contents);
      return file;
    },
    read: (name) => readFileSync(join(path, name), "utf8"),
    rizzo(line, options = { input: "" }) {
      const args = typeof line === "string" ? line.split(" ").filter(Boolean) : line;
      return execa(process.execPath, [COMMAND_PATH, ...args], {
        ...RUN_OPTIONS,
        ...options,
        cwd: path,
      });
    },
  };
  for (const [name, contents] of Object.entries(files)) folder.write(name, contents);
  return folder;
}

export const HELLO = 'fun entry _ = console_out_signal (const "hello")\n';

export const ECHO = `fun entry _ =
  let _ = console_out_signal (map (fun line -> "> " + line) ("" :: mk_sig (wait console))) in
  start_event_loop ()
`;
