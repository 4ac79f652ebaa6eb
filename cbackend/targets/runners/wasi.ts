/**
 * `node wasi.js MODULE ARGUMENT…` runs a WASI module as a native program would run: on this
 * process's streams, environment and files. It runs in a worker, whose stack can have any size.
 */
import { readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { parse } from "node:path";
import { fileURLToPath } from "node:url";
import { WASI } from "node:wasi";
import { isMainThread, Worker } from "node:worker_threads";

const MIB = 2 ** 20;
const LARGEST_STACK_MIB = 1024;
/** The module's estimate of the engine's frames can be this many times too small. */
const ENGINE_MARGIN = 2;

const engineStackMib = Math.min(LARGEST_STACK_MIB, Math.floor(totalmem() / MIB / 4));

interface Exports {
  _start(): void;
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly __indirect_function_table: { get(index: number): () => void };
  /** The address of an index into the table. */
  readonly rizzo_stack_overflow: { readonly value: number };
}

/** Node's types leave WebAssembly to those of the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** Node can abort if a module with much memory calls its WASI functions directly. */
function importsOf(wasi: WASI): object {
  const calls = Object.entries<(...args: unknown[]) => number>(wasi.wasiImport).map(
    ([name, call]) => [name, (...args: unknown[]): number => call(...args)],
  );
  return { wasi_snapshot_preview1: Object.fromEntries(calls) as object };
}

function runModule(path: string, args: readonly string[]): number {
  const folder = process.cwd();
  const wasi = new WASI({
    version: "preview1",
    args: [path, ...args],
    env: {
      ...process.env,
      PWD: folder,
      RIZZO_STACK_KIB: String((engineStackMib * 1024) / ENGINE_MARGIN),
    },
    preopens: { "/": parse(folder).root },
  });
  const module = new WebAssembly.Module(readFileSync(path));
  const { exports } = new WebAssembly.Instance(module, importsOf(wasi));
  const start = (): void => {
    try {
      exports._start();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const memory = new DataView(exports.memory.buffer);
      const report = memory.getUint32(exports.rizzo_stack_overflow.value, true);
      exports.__indirect_function_table.get(report)();
    }
  };
  return wasi.start({ exports: { memory: exports.memory, _start: start } });
}

const [path, ...args] = process.argv.slice(2);
if (isMainThread) {
  // Passing a worker's output on would open this process's streams, and make pipes non-blocking.
  const streams = { stdout: true, stderr: true };
  const resourceLimits = { stackSizeMb: engineStackMib };
  const options = { argv: [path, ...args], resourceLimits, ...streams };
  new Worker(fileURLToPath(import.meta.url), options).on("exit", (status) => {
    process.exitCode = status;
  });
} else {
  process.exitCode = runModule(path, args);
}
