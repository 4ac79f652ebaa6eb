/** From a launch configuration to a program and its events. */
import { resolve } from "node:path";
import type { Subject } from "../../interp/debugger/context.js";
import type { EventScript } from "../../src/events/script.js";
import { Driver } from "../driver/driver.js";
import { InputError, renderDiagnostics } from "../driver/errors.js";
import { IR_EXTENSION, requireFile } from "../driver/file-system.js";
import {
  type LoadedProgram,
  programOfIr,
  programOfSource,
  scriptOfFile,
} from "../driver/program.js";
import { installed } from "../host/installation.js";

/** What the command line of `rizzo dap` adds to every launch. */
export interface AdapterOptions {
  readonly included: readonly string[];
  readonly replacementLibrary: string | undefined;
}

export interface Configuration {
  readonly program: string;
  readonly cwd?: string;
  readonly include?: readonly string[];
  readonly events?: string;
  readonly args?: readonly string[];
  readonly seed?: number;
  readonly optimise?: boolean;
  readonly unchecked?: boolean;
  readonly stopOnEntry?: boolean;
  readonly stopAtEnd?: boolean;
  readonly noDebug?: boolean;
}

type Form = readonly [wanted: string, test: (value: unknown) => boolean];

const isPath = (value: unknown): boolean => typeof value === "string" && value !== "";
const PATH: Form = ["a path", isPath];
const SWITCH: Form = ["true or false", (value) => typeof value === "boolean"];

const FORMS: Record<keyof Configuration, Form> = {
  program: PATH,
  cwd: PATH,
  include: ["a list of paths", (value) => Array.isArray(value) && value.every(isPath)],
  events: PATH,
  args: [
    "a list of strings",
    (value) => Array.isArray(value) && value.every((each) => typeof each === "string"),
  ],
  seed: ["a whole number that fits in 53 bits", Number.isSafeInteger],
  optimise: SWITCH,
  unchecked: SWITCH,
  stopOnEntry: SWITCH,
  stopAtEnd: SWITCH,
  noDebug: SWITCH,
};

/** Editors add keys of their own, so an unknown one is no error. */
export function readConfiguration(given: object = {}): Configuration {
  const values = given as Record<string, unknown>;
  if (values.program === undefined) {
    throw new InputError("the launch configuration needs `program`, the file to debug");
  }
  for (const [key, [wanted, test]] of Object.entries(FORMS)) {
    if (values[key] !== undefined && !test(values[key])) {
      throw new InputError(`\`${key}\` in the launch configuration must be ${wanted}`);
    }
  }
  return given as Configuration;
}

export function load(
  configuration: Configuration,
  options: AdapterOptions,
  warn: (text: string) => void,
): { subject: Subject; script: EventScript | undefined } {
  const { cwd = ".", include = [], events, optimise, unchecked } = configuration;
  const driver = new Driver(installed(options.replacementLibrary));
  const fileAt = (name: string): string => {
    const path = resolve(cwd, name);
    requireFile(driver.installation.system, path);
    return path;
  };
  const compile = (path: string): LoadedProgram => {
    if (path.endsWith(IR_EXTENSION)) return programOfIr(driver.read(path), { unchecked });
    const included = [
      ...options.included.map((each) => resolve(each)),
      ...include.map((each) => resolve(cwd, each)),
    ];
    const contents = driver.findSources([path], included).map((each) => driver.read(each));
    const checked = driver.check(contents, { needsEntry: true });
    const loaded = programOfSource(checked, { level: optimise ? 2 : 0, disabled: [] });
    if (checked.diagnostics.length > 0) {
      warn(renderDiagnostics(checked.diagnostics, checked.sources));
    }
    return loaded;
  };
  const { program, sources, typed } = compile(fileAt(configuration.program));
  const definitions = (typed?.definitions ?? [])
    .filter(({ value }) => value.kind === "lambda")
    .map(({ binder, value }) => ({ name: binder.name, span: value.span }));
  const script =
    events === undefined ? undefined : scriptOfFile(driver.read(fileAt(events)), warn, program);
  return { subject: { program, sources, definitions }, script };
}
