/** The C files and libraries that the command line names. */
import type { Linkage } from "../../src/ir/foreign.js";
import type { Program } from "../../src/ir/ir.js";
import { featuresOf } from "../../src/ir/outside.js";
import { Rejection } from "../driver/errors.js";
import { requireFile } from "../driver/file-system.js";
import { scriptOfFile } from "../driver/program.js";
import { usageFailure } from "../host/failure.js";
import { disk } from "../host/files.js";
import type { ProgramArguments } from "./options.js";

type LinkArguments = ProgramArguments & { readonly events?: string; readonly cc?: string };

const LIBRARY_NAME = /^\w[\w.+-]*$/;

export function isCFile(path: string): boolean {
  return path.endsWith(".c");
}

export function rizzoFiles({ files }: ProgramArguments): string[] {
  const sources = files.filter((path) => !isCFile(path));
  if (sources.length === 0) throw usageFailure("name a Rizzo file beside the C files");
  return sources;
}

function isRecording(path: string, program: Program): boolean {
  try {
    const script = scriptOfFile({ path, bytes: disk.read(path) }, () => undefined, program);
    return script.results !== undefined;
  } catch (error) {
    // The run reads the script again, and reports what is wrong with it.
    if (error instanceof Rejection) return false;
    throw error;
  }
}

export function withLinkage(program: Program, args: LinkArguments): Program {
  const files = [...new Set(args.files.filter(isCFile))];
  const libraries = args.l ?? [];
  const odd = libraries.find((name) => !LIBRARY_NAME.test(name));
  if (odd !== undefined) {
    throw usageFailure(`\`${odd}\` is not the name of a library`, "for libm, write -l m");
  }
  const usesC = featuresOf(program.outside).includes("foreign");
  if (!usesC && files.length + libraries.length === 0) return program;
  const isReplay = args.events !== undefined && isRecording(args.events, program);
  if (!isReplay) for (const path of files) requireFile(disk, path);
  const linkage: Linkage = { files, libraries, cc: args.cc, isReplay };
  return { ...program, outside: { ...program.outside, linkage } };
}
