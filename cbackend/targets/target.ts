/** What `--target` chooses: a system to build for, and how its programs are run from here. */
import type { FeatureName } from "../../src/ir/outside.js";
import type { CommandLine } from "../command-line.js";
import type { Platform } from "../platforms.js";

export interface Tool {
  /** Tried in this order. The first is its name in messages. */
  readonly commands: readonly string[];
  readonly debianPackage: string;
}

/** Something that the compiler looks for by itself, such as a linker or a C library. */
export interface CompilerPart {
  readonly name: string;
  readonly debianPackage: string;
  /** What the compiler says when it is missing. */
  readonly complaint: RegExp;
}

/** Something that a program may not use. */
export interface Lack {
  /** As in "this needs sockets". */
  readonly name: string;
  /** Whole features, and single rows of `src/ir/outside.ts` by their names. */
  readonly features?: readonly FeatureName[];
  readonly rows?: readonly string[];
}

export interface Launch extends CommandLine {
  readonly command: string;
}

export interface Runner {
  /** An emulator. Without one, `launch` is given the Node that runs this. */
  readonly tool?: Tool;
  /** What must be done before the first launch. Throws `BuildError`. */
  prepare?(tool: string): Promise<void>;
  launch(tool: string, executable: string, line: CommandLine): Launch;
}

export interface Target {
  readonly platform: Platform;
  /** Of a system that the command runs on: its part of the process that runs C for the simulator. */
  readonly helperFiles?: readonly string[];
  /** Without one, it is the machine's own. `--cc` overrides both. */
  readonly compiler?: Tool;
  readonly compilerParts: readonly CompilerPart[];
  /** For every run of the compiler, also on a user's C and to link. */
  readonly flags: readonly string[];
  readonly linkFlags: readonly string[];
  /** Of an executable's name. */
  readonly extension: string;
  readonly hasSanitizers?: boolean;
  readonly lacks: readonly Lack[];
  /** Without one, the system runs the executable. */
  readonly runner?: Runner;
}
