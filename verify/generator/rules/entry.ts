/** The body of `entry`: one statement a line, which binds values and prints most of them. */
import { fullCall } from "./calls.js";
import type { Context } from "../context.js";
import { OUTPUT_PORT, PORT } from "../events.js";
import type { Callable } from "../library.js";
import { isRecord } from "./records.js";
import { someSource } from "./reactive-rules.js";
import { call, type Variable } from "../syntax.js";
import {
  arrow,
  channel,
  INT,
  later,
  sameType,
  signal,
  STRING,
  writeType,
  type Type,
} from "../types.js";

const INPUTS: readonly { readonly text: string; readonly type: Type }[] = [
  { text: '"" :: mk_sig (wait keyboard)', type: signal(STRING) },
  { text: "0 :: filter_map_l parse_int (mk_sig (wait console))", type: signal(INT) },
  { text: "mk_sig (wait console)", type: later(signal(STRING)) },
  { text: "clock 50", type: signal(INT) },
  { text: `port_input ${PORT}`, type: signal(STRING) },
];

export function writeEntry(context: Context): string {
  const body = new EntryBody(context);
  const { chance, program } = context;
  if (program.reactive) body.openInputs();
  // A record in scope gives the statements after it something to read and update.
  const record = program.ownTypes.findLast((type) => isRecord(type, context));
  if (record !== undefined) body.compute(record);
  // Every function is called, since what is never called is pruned before any back end sees it.
  for (const callable of program.functions) {
    if (chance.percent(40)) body.compute();
    chance.several(1, program.reactive ? 1 : 2, () => body.callFunction(callable));
  }
  for (const callable of program.tour) body.callFunction(callable, 1);
  if (program.reactive) body.react();
  else chance.several(2, 5, () => body.compute());
  return body.finish();
}

class EntryBody {
  private readonly statements: string[] = [];
  private context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  openInputs(): void {
    this.bind('"" :: mk_sig (wait console)', signal(STRING));
    for (const { text, type } of INPUTS) if (this.context.chance.percent(40)) this.bind(text, type);
  }

  compute(type = this.context.someType()): void {
    this.bindAndShow(this.context.expression(type), type);
  }

  callFunction(callable: Callable, depth = 2): void {
    const { text, type } = fullCall(callable, this.context.atDepth(depth));
    const result = this.bindAndShow(text, type);
    if (type.name === "->") {
      const applied = fullCall({ ...result, generics: [], cost: 1 }, this.context.atDepth(1));
      this.bindAndShow(applied.text, applied.type);
    }
  }

  react(): void {
    const { chance, program } = this.context;
    chance.several(2, 4, () => this.computeReactive());
    if (chance.percent(40)) this.feedBack();
    chance.several(1, 2, () => this.computeReactive());
    if (chance.percent(25)) {
      program.note("quit");
      this.run(call("quit_at", someSource(this.context.atDepth(1)).text));
      this.startLoop();
    }
    this.startLoop();
  }

  finish(): string {
    const { chance, program, variables } = this.context;
    // A value that is used again here was shared by everything that used it before.
    for (const variable of variables.filter(() => chance.percent(20))) {
      if (program.reactive) program.note("value kept across the event loop");
      this.run(call("say", currentValue(variable)));
    }
    const result = chance.percent(30) ? this.context.atDepth(1).expression(INT) : "()";
    return ["fun entry _ =", ...this.statements, result].join("\n  ");
  }

  private computeReactive(): void {
    const { chance, program } = this.context;
    const head = this.context.somePlainType();
    const { type, construct } = chance.weighted([
      { weight: 6, type: signal(head), construct: "signal output" },
      { weight: 2, type: later(signal(head)), construct: "output of a later signal" },
      { weight: 1, type: signal(signal(head)), construct: "signal inside a head" },
      { weight: 1, type: later(head), construct: "output of a Later" },
    ]);
    program.note(construct);
    this.compute(type);
  }

  /** Each console line sends events on a new channel, which what follows may wait on. */
  private feedBack(): void {
    const { chance, program } = this.context;
    program.note("event sent by the program");
    const own = program.variable(channel(STRING), "own");
    const text = this.context.atDepth(1).expression(arrow(STRING, STRING));
    const sendings = chance.several(1, 2, () => call("send", own.name, call(text, "line")));
    this.statements.push(`let ${own.name} = new_channel () in`);
    const lines = '("first" :: mk_sig (wait console))';
    this.run(call("for_each", `(fun line -> ${sendings.join("; ")})`, lines));
    const received = this.bind(`mk_sig (wait ${own.name})`, later(signal(STRING)));
    this.run(call("for_each_l", "say", received.name));
  }

  private startLoop(): void {
    const { chance, program } = this.context;
    const pending = this.context.pickVariable(() => true);
    if (pending !== undefined && chance.percent(15)) {
      program.note("value pending across the event loop");
      this.run(call("say", `(${pending.name}, start_event_loop ())`));
    } else {
      this.run("start_event_loop ()");
    }
  }

  private bindAndShow(text: string, type: Type): Variable {
    const variable = this.bind(text, type);
    if (this.context.chance.percent(90)) this.show(variable);
    return variable;
  }

  private show({ name, type }: Variable): void {
    const [inner] = type.args;
    if (type.name === "Signal") {
      const heads = inner.name === "Signal" ? call("map", "head", name) : name;
      this.run(call("console_out_signal", heads));
      if (this.context.chance.percent(25)) this.send(name, inner);
    } else if (type.name === "Later") {
      this.run(call("console_out_signal_l", inner.name === "Signal" ? name : call("mk_sig", name)));
    } else {
      this.run(call("say", name));
    }
  }

  private send(signalName: string, headType: Type): void {
    const { program } = this.context;
    const lines = sameType(headType, STRING)
      ? signalName
      : call("map", this.context.atDepth(1).expression(arrow(headType, STRING)), signalName);
    program.note("port output");
    this.run(call("port_out_signal", `${OUTPUT_PORT}`, lines));
  }

  private bind(text: string, type: Type): Variable {
    const variable = this.context.program.variable(type, "x");
    const written = writeType(type, this.context.program.aliases);
    this.statements.push(`let ${variable.name} : ${written} = ${text} in`);
    this.context = this.context.with(variable);
    return variable;
  }

  private run(effect: string): void {
    this.statements.push(`${effect};`);
  }
}

function currentValue({ name, type }: Variable): string {
  return type.name === "Signal" ? call("head", name) : name;
}
