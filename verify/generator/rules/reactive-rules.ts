/** The rules for signals, `Later` values and `Delayed` values. */
import type { Context, Rule } from "../context.js";
import { PORT } from "../events.js";
import { nextState, trimmed } from "./state.js";
import { call, lambda, letIn } from "../syntax.js";
import { arrow, channel, delayed, INT, later, option, sameType, signal } from "../types.js";
import { STRING, sync, type Type } from "../types.js";
import { closure } from "./value-rules.js";

export interface Source {
  readonly text: string;
  /** The type of the value that arrives. */
  readonly type: Type;
}

/** A `Later` of whatever type suits the signals in scope. */
export function someSource(context: Context, nesting = 2): Source {
  const { chance, program } = context;
  const variable = context.pickVariable(({ name }) => name === "Later");
  if (variable !== undefined && chance.percent(25)) {
    program.note("shared Later");
    return { text: variable.name, type: variable.type.args[0] };
  }
  if (nesting > 0 && chance.percent(25)) {
    program.note("sync");
    const [left, right] = [someSource(context, nesting - 1), someSource(context, nesting - 1)];
    return { text: call("sync", left.text, right.text), type: sync(left.type, right.type) };
  }
  const head = context.someTypeInside("Signal");
  const { form, argument, type } = chance.weighted([
    { weight: 2, form: "wait", argument: channel(STRING), type: STRING },
    { weight: 5, form: "tail", argument: signal(head), type: signal(head) },
    { weight: 2, form: "watch", argument: signal(option(head)), type: head },
  ]);
  program.note(form);
  return { text: call(form, context.expression(argument)), type };
}

function piped({ args: [result] }: Type, context: Context): string {
  const source = someSource(context);
  const action = arrow(source.type, result);
  const text = context.chance.percent(80) ? closure(action, context) : context.expression(action);
  return `(${text} |> ${source.text})`;
}

function laterApplication({ args: [result] }: Type, context: Context): string {
  const source = someSource(context);
  const action = context.atDepth(2).expression(delayed(arrow(source.type, result)));
  return call("laterapp", action, source.text);
}

function delayedApplication({ args: [result] }: Type, context: Context): string {
  const argument = context.someTypeInside("Delayed");
  const action = context.expression(delayed(arrow(argument, result)));
  return call("ostar", action, context.expression(delayed(argument)));
}

function scan({ args: [type] }: Type, context: Context): string | undefined {
  const { chance, program } = context;
  if (!program.isPlain(type)) return undefined;
  const total = program.variable(type);
  const item = program.variable(context.someTypeInside("Signal"));
  const step = lambda([total, item], nextState(total, [total], context.with(total, item)));
  const initial = context.expression(type);
  if (chance.percent(70)) return call("scan", step, initial, context.expression(signal(item.type)));
  const arriving = call("scan_l", step, initial, context.expression(later(signal(item.type))));
  return `(${context.expression(type)} :: ${arriving})`;
}

/** Each new branch starts from the last head, which is state like any other. */
function repeatedSwitch(type: Type, context: Context): string | undefined {
  const { program } = context;
  const [head] = type.args;
  if (!program.isPlain(head)) return undefined;
  const cause = program.variable(context.someTypeInside("Signal"));
  const [before, start] = [program.variable(head), program.variable(head)];
  const branch = context.with(cause, start).expression(type);
  const restart = letIn(start.name, trimmed(before.name, head, context), branch);
  const causes = context.expression(later(signal(cause.type)));
  const restarts = call("map_l", lambda([cause, before], restart), causes);
  return call("switch_r", context.expression(type), restarts);
}

function switching(type: Type, context: Context): string {
  return call("switch", context.expression(type), context.expression(later(type)));
}

function mapping({ args: [result] }: Type, context: Context): string {
  const head = context.someTypeInside("Signal");
  return call("map", closure(arrow(head, result), context), context.expression(signal(head)));
}

function input({ args: [head] }: Type, { chance }: Context): string | undefined {
  if (sameType(head, INT)) return call("clock", chance.pick(["40", "50", "100"]));
  return sameType(head, STRING) ? call("port_input", `${PORT}`) : undefined;
}

function readHead(type: Type, context: Context): string | undefined {
  const variable = context.variableOf(signal(type));
  return variable && call("head", variable.name);
}

function tail({ args: [value] }: Type, context: Context): string | undefined {
  return value.name === "Signal" ? call("tail", context.expression(value)) : undefined;
}

function wait({ args: [value] }: Type, context: Context): string | undefined {
  return sameType(value, STRING) ? call("wait", context.expression(channel(value))) : undefined;
}

function synchronise({ args: [value] }: Type, context: Context): string | undefined {
  if (value.name !== "Sync") return undefined;
  return call("sync", ...value.args.map((side) => context.expression(later(side))));
}

export const REACTIVE_RULES: readonly Rule[] = [
  { construct: "head", weight: 25, write: readHead },
  { construct: "map", weight: 20, only: "Signal", write: mapping },
  { construct: "scan", weight: 20, only: "Signal", write: scan },
  { construct: "switch", weight: 10, only: "Signal", write: switching },
  { construct: "repeated switch", weight: 10, only: "Signal", write: repeatedSwitch },
  { construct: "clock or port", weight: 6, only: "Signal", write: input },
  {
    construct: "signal constructor",
    weight: 20,
    only: "Signal",
    write: (type, context) =>
      `(${context.expression(type.args[0])} :: ${context.expression(later(type))})`,
  },
  { construct: "never", weight: 2, only: "Later", write: () => "never" },
  { construct: "wait", weight: 30, only: "Later", write: wait },
  { construct: "tail", weight: 25, only: "Later", write: tail },
  { construct: "sync", weight: 60, only: "Later", write: synchronise },
  { construct: "pipe", weight: 35, only: "Later", write: piped },
  { construct: "laterapp", weight: 15, only: "Later", write: laterApplication },
  {
    construct: "watch",
    weight: 10,
    only: "Later",
    write: ({ args: [value] }, context) => call("watch", context.expression(signal(option(value)))),
  },
  { construct: "ostar", weight: 50, only: "Delayed", write: delayedApplication },
  {
    construct: "delay",
    weight: 60,
    only: "Delayed",
    write: ({ args: [value] }, context) => call("delay", context.expression(value)),
  },
];
