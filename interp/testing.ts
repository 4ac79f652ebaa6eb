/** For tests: IR written by hand, and a world that plays a list of events. */
import { callsThrough } from "../src/events/world.js";
import { heldRows } from "../src/ir/analysis/held-rows.js";
import { CHANNELS } from "../src/ir/outside.js";
import type { Place } from "../src/support/diagnostics/diagnostic.js";
import type { World, WorldEvent } from "../src/events/world.js";
import { Builder, intLiteral, ownedFunction, returning } from "../src/ir/build.js";
import type {
  Atom,
  DataShape,
  Expr,
  IrFunction,
  Program,
  Release,
  Repr,
  Shape,
  StepMode,
  Terminator,
  ValueRepr,
  Variable,
} from "../src/ir/ir.js";
import type { PrimitiveName } from "../src/ir/primitives.js";
import { PROGRAM } from "../src/support/symbols.js";
import type { Snapshot } from "../src/trace/trace.js";
import { runMachine } from "./run.js";
import type { MachineOptions, Outcome } from "./run.js";

export function atLine(line: number): Place {
  return { file: "test.rizz", line, column: 1 };
}

export function dataShape(name: string, tag: number, fields: ValueRepr[]): DataShape {
  return { kind: "data", name, tag, fields };
}

/** Puts each instruction of a function on a line of its own, from line 2. */
export class Writer extends Builder {
  private line = 1;

  get place(): Place {
    return atLine(++this.line);
  }

  let(repr: Repr, value: Expr): Variable {
    return this.bind("v", repr, value, this.place);
  }

  run(repr: ValueRepr, name: PrimitiveName, ...args: Atom[]): Variable {
    return this.let(repr, { kind: "primitive", name, args });
  }

  call(repr: ValueRepr, callee: string, ...args: Atom[]): Variable {
    return this.let(repr, { kind: "call", callee, args });
  }

  make(shape: Shape, ...args: Atom[]): Variable {
    return this.let("ref", { kind: "construct", shape, args });
  }

  field(cell: Atom, shape: Shape, index: number): Variable {
    return this.project(cell, shape, index, this.place);
  }

  count(kind: "inc" | "dec" | "free", variable: Variable): Variable {
    this.emit({ kind, variable, place: this.place });
    return variable;
  }

  release(cell: Variable, shape: Shape, kept: Release["kept"], unique = false): Variable {
    const token = this.variable("token", "token");
    this.emit({ kind: "release", cell, shape, kept, token, unique, place: this.place });
    return token;
  }

  reuse(token: Variable, shape: Shape, args: Atom[], unchanged: boolean[] = []): Variable {
    return this.let("ref", { kind: "reuse", token, shape, args, unchanged });
  }

  return(value: Atom = intLiteral(0)): Terminator {
    return returning(value, this.place);
  }
}

export function define(
  name: string,
  reprs: readonly ValueRepr[],
  write: (writer: Writer, ...params: Variable[]) => Terminator,
  results: readonly ValueRepr[] = ["int"],
): IrFunction {
  const writer = new Writer();
  const params = reprs.map((repr) => writer.variable("p", repr));
  const body = writer.block(() => write(writer, ...params));
  const lineage = { definition: { name, home: PROGRAM }, path: [] };
  return ownedFunction({ name, params, results, place: atLine(1), origin: "user", lineage }, body);
}

export const THESIS_MODE: StepMode = { reachOnly: false, shareLaters: false, indirections: false };

export const ALL_MODES: readonly StepMode[] = Array.from({ length: 8 }, (_, bits) => ({
  reachOnly: (bits & 1) !== 0,
  shareLaters: (bits & 2) !== 0,
  indirections: (bits & 4) !== 0,
}));

export function programOf(functions: readonly IrFunction[], stepMode = THESIS_MODE): Program {
  return {
    functions,
    globals: [],
    main: "main",
    outside: heldRows(functions, [CHANNELS.console]),
    stepMode,
  };
}

export interface TestOptions extends MachineOptions {
  /** A string is a line on the console. */
  readonly events?: readonly (string | WorldEvent)[];
  readonly world?: Partial<World>;
  readonly traced?: boolean;
}

export interface TestRun extends Outcome {
  readonly output: string;
  readonly snapshots: readonly Snapshot[];
}

export async function run(program: Program, options: TestOptions = {}): Promise<TestRun> {
  const events = (options.events ?? []).values();
  const snapshots: Snapshot[] = [];
  let output = "";
  let channels = 2;
  const world: World = {
    seed: 0n,
    call: callsThrough({ write: (bytes) => void (output += bytes) }),
    open: () => channels++,
    closeChannel: () => undefined,
    nextEvent: () => {
      const { value } = events.next();
      return typeof value === "string" ? { channel: 0, row: CHANNELS.console, value } : value;
    },
    breathe: () => undefined,
    ...options.world,
  };
  const onRecord: MachineOptions["onRecord"] = (record) => {
    if (record.at !== "exit") snapshots.push(record);
  };
  const outcome = await runMachine(
    program,
    world,
    options.traced ? { ...options, onRecord } : options,
  );
  return { ...outcome, output, snapshots };
}
