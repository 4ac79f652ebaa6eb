/** The files that the command writes. None of them may be one that it reads. */
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { SOURCE_EXTENSION } from "../driver/file-system.js";
import { accessing, usageFailure } from "./failure.js";
import { disk, statOf } from "./files.js";

/** Each output's path, by the option that names it. */
export type Outputs = Readonly<Record<string, string | undefined>>;

/** What `-o` takes in place of a path. */
export const STANDARD_OUTPUT = "-";

const MAX_LINKS = 40;

/** Where writing to the path would land, even through a link to a file that is not there yet. */
function destinationOf(path: string): string {
  let current = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    const folder = fs.realpathSync.native(dirname(current));
    const destination = join(folder, basename(current));
    if (!fs.lstatSync(destination, { throwIfNoEntry: false })?.isSymbolicLink()) return destination;
    const target = fs.readlinkSync(destination);
    current = isAbsolute(target) ? target : `${folder}${sep}${target}`;
  }
  return fs.realpathSync.native(path);
}

/** A device or pipe, such as `/dev/null`: writing to it replaces nothing. */
export function isStream(path: string): boolean {
  const stats = statOf(path);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Gives a key that is the same for any two paths to one destination. */
function checkOutput(option: string, path: string, inputs: readonly string[]): string {
  if (path.endsWith(sep) || statOf(path)?.isDirectory()) {
    throw usageFailure(`cannot write ${path}: it is a folder`, `give ${option} a file's name`);
  }
  const destination = accessing("write", path, () => destinationOf(path));
  const identity = disk.identityOf(path);
  if (identity !== undefined) {
    const input = inputs.find((each) => disk.identityOf(each) === identity);
    const hint = `give ${option} another file`;
    if (input) throw usageFailure(`${option} ${path} would overwrite the input ${input}`, hint);
    if (destination.endsWith(SOURCE_EXTENSION)) {
      throw usageFailure(`${option} ${path} would overwrite a source file`, hint);
    }
  }
  const mustBeWritable = identity === undefined ? dirname(destination) : path;
  accessing("write", path, () => fs.accessSync(mustBeWritable, fs.constants.W_OK));
  return identity ?? destination;
}

/** Refuses, before any work is done, an output that would fail or would destroy something. */
export function checkOutputs(outputs: Outputs, inputs: readonly string[]): void {
  const optionOfKey = new Map<string, string>();
  for (const [option, path] of Object.entries(outputs)) {
    if (path === undefined || isStream(path)) continue;
    const key = checkOutput(option, path, inputs);
    const earlier = optionOfKey.get(key);
    if (earlier) throw usageFailure(`${earlier} and ${option} both name ${path}`);
    optionOfKey.set(key, option);
  }
}

export function writeOutput(path: string, contents: string | Uint8Array): void {
  accessing("write", path, () => fs.writeFileSync(path, contents));
}

/** Gives `use` a path on the destination's file system, and removes what it leaves there. */
export function withDraftBeside<T>(destination: string, use: (draft: string) => T): T {
  const folder = fs.mkdtempSync(join(dirname(destination), ".rizzo-"));
  try {
    return use(join(folder, "draft"));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Replaces the file in one move, so an earlier build that is running keeps its own code. */
export function writeExecutable(path: string, contents: Uint8Array): void {
  if (isStream(path)) return writeOutput(path, contents);
  accessing("write", path, () => {
    const destination = destinationOf(path);
    withDraftBeside(destination, (draft) => {
      fs.writeFileSync(draft, contents, { mode: 0o777 });
      fs.renameSync(draft, destination);
    });
  });
}

export interface LineWriter {
  writeLine(line: string): void;
  close(): void;
}

/** Each line is written at once, so the file is whole however the run ends. */
export function openLineWriter(path: string): LineWriter {
  const descriptor = accessing("write", path, () => fs.openSync(path, "w"));
  return {
    writeLine: (line) => accessing("write", path, () => fs.writeFileSync(descriptor, `${line}\n`)),
    close: () => accessing("write", path, () => fs.closeSync(descriptor)),
  };
}
