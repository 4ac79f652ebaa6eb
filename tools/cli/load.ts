/** The program that the command line names: compiled from source, or read from printed IR. */
import type { Program } from "../../src/ir/ir.js";
import type { CompileOptions } from "../../src/pipeline.js";
import { IR_EXTENSION, requireFile } from "../driver/file-system.js";
import { programOfIr, programOfSource, type LoadedProgram } from "../driver/program.js";
import { usageFailure } from "../host/failure.js";
import { disk } from "../host/files.js";
import { installed } from "../host/installation.js";
import { heapLimitWithoutPool, withCheckedSources } from "./compile.js";
import { protectInputs, type FileArguments } from "./inputs.js";
import { rizzoFiles, withLinkage } from "./linkage.js";

function readIr(args: FileArguments): LoadedProgram {
  const [path, ...others] = rizzoFiles(args);
  if (others.length > 0 || args.I !== undefined) {
    throw usageFailure(`a ${IR_EXTENSION} file is a whole program, so it takes no other file`);
  }
  requireFile(disk, path);
  protectInputs(args, [path], installed());
  const file = { path, bytes: disk.read(path) };
  const { program, sources } = programOfIr(file, { unchecked: args.unchecked });
  return { program: withMemoryOptions(program, args), sources };
}

/** Printed IR has its cells cut to size already, so only the limit can still be chosen. */
function withMemoryOptions(program: Program, args: FileArguments): Program {
  const { pool } = program;
  const printedAs = pool ? "constant-time" : "eager";
  if (args.memory !== undefined && args.memory !== printedAs) {
    const hint = `print it again with \`rizzo ir FILE --all --memory ${args.memory}\``;
    throw usageFailure(`${args.files[0]} was compiled with --memory ${printedAs}`, hint);
  }
  const heapLimit = args["heap-limit"];
  if (heapLimit === undefined) return program;
  if (!pool) throw heapLimitWithoutPool();
  return { ...program, pool: { ...pool, heapLimit } };
}

/** `overrides` are for compiling, which printed IR is past. */
export function loadProgram(
  args: FileArguments,
  overrides: Partial<CompileOptions> = {},
): LoadedProgram {
  const loaded = readOrCompile(args, overrides);
  return { ...loaded, program: withLinkage(loaded.program, args) };
}

function readOrCompile(args: FileArguments, overrides: Partial<CompileOptions>): LoadedProgram {
  if (args.files.some((path) => path.endsWith(IR_EXTENSION))) return readIr(args);
  if (args.unchecked) {
    throw usageFailure(
      `--unchecked is for a ${IR_EXTENSION} file`,
      "`rizzo ir FILE --all` prints one",
    );
  }
  return withCheckedSources(args, (checked, options) =>
    programOfSource(checked, { ...options, ...overrides }),
  );
}
