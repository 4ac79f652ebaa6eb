/** For tests: runs that are stored without compression, and read back. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { RunReader, type Scene } from "./run-reader.js";
import { RunWriter } from "./run-writer.js";

export function plainWriter(): RunWriter {
  return new RunWriter((bytes) => Buffer.from(bytes).toString("base64"));
}

export function readerOf(writer: RunWriter): RunReader {
  const { run, chunks } = writer.finish("test");
  return new RunReader(run, chunks, (chunk) => Promise.resolve(Buffer.from(chunk, "base64")));
}

export async function scenesOf(writer: RunWriter): Promise<Scene[]> {
  const reader = readerOf(writer);
  const scenes: Scene[] = [];
  for (let scene; (scene = await reader.sceneAt(scenes.length));) scenes.push(scene);
  return scenes;
}

/** `$CHROMIUM`, or else the first of the usual names on the path. */
export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
}
