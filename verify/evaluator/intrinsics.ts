/** The intrinsics that `stdlib/builtins.rizz` uses. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import { WorldError } from "../../src/events/world.js";
import type { Eventually } from "../../src/events/world.js";
import { bytesToText, pointSize } from "../../src/support/values/bytes.js";
import { byComputation, type Computation as Row } from "../../src/ir/computations.js";
import { CALLS, STANDING_CHANNELS } from "../../src/ir/outside.js";
import type { CallRow, ChannelRow, OutsideValue } from "../../src/ir/outside.js";
import { isCallRow, rowOfPrimitive } from "../../src/ir/row-names.js";
import { randomBelow } from "../../src/support/values/random.js";
import { compareValues } from "./ordering.js";
import type { Reactor } from "./reactor.js";
import { showOutput } from "./show.js";
import { asBool, asFloat, asInt, asKind, asString, Failure, UNIT, type Value } from "./values.js";

type Computation = (args: readonly Value[]) => Value;
type Effect = (args: readonly Value[], reactor: Reactor, site: Span) => Eventually<Value>;

const COMPUTATIONS: Readonly<Record<string, Computation | undefined>> = {
  ...Object.fromEntries(STANDING_CHANNELS.map((row) => [row.name, standing(row)])),
  ...byComputation(computing),
  head: ([signal]) => asKind(signal, "signal").head,
  signal_updated: ([signal]) => asKind(signal, "signal").updated,

  compare: ([left, right]) => BigInt(compareValues(left, right)),
  zero_like: ([x]) => (typeof x === "number" ? 0 : 0n),
  show: ([value]) => showOutput(value),

  float_to_int: ([x]) => BigInt(Math.trunc(asFloat(x))),
  string_size: ([s]) => BigInt(asString(s).length),
  string_byte: ([s, at]) => BigInt(asString(s).charCodeAt(asNumber(at))),
  string_of_byte: ([byte]) => String.fromCharCode(Number(BigInt.asUintN(8, asInt(byte)))),
  string_point_size: ([s, at]) => BigInt(pointSize(asString(s), asNumber(at))),
  string_append: ([s, more]) => asString(s) + asString(more),
  string_suffix: ([s, from]) => asString(s).slice(asNumber(from)),
  string_starts_with: ([s, prefix]) => asString(s).startsWith(asString(prefix)),
  string_ends_with: ([s, suffix]) => asString(s).endsWith(asString(suffix)),
  string_find: ([s, part, from]) => BigInt(asString(s).indexOf(asString(part), asNumber(from))),
  string_copy: ([s, from, to]) => asString(s).slice(asNumber(from), asNumber(to)),
  string_share: ([s, from, to]) => asString(s).slice(asNumber(from), asNumber(to)),
};

const EFFECTS: Readonly<Record<string, Effect | undefined>> = {
  write_string: write,
  write_int: write,
  write_value: write,
  write_error: ([text], { world }) => {
    void world.call(CALLS.write_error, [asString(text)]);
    return UNIT;
  },
  random_below: ([bound], { random }) => randomBelow(random, asInt(bound)),
  print_signal: ([signal, now], reactor) => {
    reactor.addOutput(
      asKind(signal, "signal"),
      (line) => void reactor.world.call(CALLS.write, [line]),
      asBool(now),
    );
    return UNIT;
  },
  send_signal: async ([port, signal], reactor, site) => {
    const { world } = reactor;
    const connection = await reportingAt(site, () => world.call(CALLS.connect, [asInt(port)]));
    reactor.addOutput(
      asKind(signal, "signal"),
      (line) => void world.call(CALLS.send, [connection, line]),
      true,
    );
    return UNIT;
  },
  output_to_function: async ([signal, callee, now], reactor) => {
    await reactor.addCall(asKind(signal, "signal"), callee, asBool(now));
    return UNIT;
  },
  new_channel: (_args, reactor) => reactor.newChannel(),
  send_event: ([channel, value], reactor) => {
    reactor.send(asKind(channel, "channel").channel, value);
    return UNIT;
  },
  retain_signal: ([signal], reactor) => {
    reactor.retain(asKind(signal, "signal"));
    return UNIT;
  },
  keep_alive: () => UNIT,
  request_quit: (_args, reactor) => {
    reactor.requestQuit();
    return UNIT;
  },
  event_loop: async (_args, reactor, site) => {
    await reportingAt(site, () => reactor.runEventLoop(site));
    return UNIT;
  },
  fail: (parts, _reactor, site) => {
    throw new Failure(site, bytesToText(parts.map(showOutput).join("")));
  },
};

/** `site` is where a failure is reported. */
export function callIntrinsic(
  name: string,
  args: readonly Value[],
  reactor: Reactor,
  site: Span,
): Eventually<Value> {
  const computation = COMPUTATIONS[name];
  if (computation !== undefined) return computation(args);
  const effect = EFFECTS[name] ?? effectOfRow(name);
  if (effect === undefined) throw new Error(`the evaluator has no intrinsic __${name}`);
  reactor.effects++;
  return effect(args, reactor, site);
}

function standing({ number }: ChannelRow): Computation {
  return () => ({ kind: "channel", channel: number! });
}

function effectOfRow(primitive: string): Effect | undefined {
  const row = rowOfPrimitive(primitive);
  return row && (isCallRow(row) ? calling(row) : opening(row));
}

function calling(row: CallRow): Effect {
  return async (args, { world }, site) => {
    const plain = args.map((arg, index) => (row.params[index] === "unit" ? null : arg));
    return (await reportingAt(site, () => world.call(row, plain as OutsideValue[]))) ?? UNIT;
  };
}

function opening(row: ChannelRow): Effect {
  return async (args, reactor, site) => {
    const address = { row, argument: row.argument ? asInt(args[0]) : 0n };
    return reactor.adoptChannel(await reportingAt(site, () => reactor.world.open(address)));
  };
}

/** The evaluator's numbers, strings and truth values are plain already. */
function computing(row: Row): Computation {
  return (args) => row.compute(...(args as OutsideValue[])) ?? UNIT;
}

function write([value]: readonly Value[], { world }: Reactor): Value {
  void world.call(CALLS.write, [showOutput(value)]);
  return UNIT;
}

function asNumber(integer: Value): number {
  return Number(asInt(integer));
}

async function reportingAt<T>(site: Span, action: () => Eventually<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof WorldError ? new Failure(site, error.message) : error;
  }
}
