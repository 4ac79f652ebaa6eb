/** The intrinsics that `stdlib/builtins.rizz` uses. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import { CONSOLE_CHANNEL, KEYBOARD_CHANNEL, WorldError } from "../../src/events/world.js";
import type { Eventually } from "../../src/events/world.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { exponentOf, formatFloat, powerOfTwo, readFloat } from "../../src/support/values/float.js";
import { readInt } from "../../src/support/values/int.js";
import { randomBelow } from "../../src/support/values/random.js";
import type { Reactor } from "./reactor.js";
import { showOutput } from "./show.js";
import { asBool, asFloat, asInt, asKind, asString, Failure, UNIT, type Value } from "./values.js";

type Computation = (args: readonly Value[]) => Value;
type Effect = (args: readonly Value[], reactor: Reactor, site: Span) => Eventually<Value>;

const COMPUTATIONS: Readonly<Record<string, Computation | undefined>> = {
  console: () => ({ kind: "channel", channel: CONSOLE_CHANNEL }),
  keyboard: () => ({ kind: "channel", channel: KEYBOARD_CHANNEL }),
  head: ([signal]) => asKind(signal, "signal").head,
  signal_updated: ([signal]) => asKind(signal, "signal").updated,

  float_of_int: ([n]) => Number(asInt(n)),
  float_to_int: ([x]) => BigInt(Math.trunc(asFloat(x))),
  float_power_of_two: ([n]) => powerOfTwo(asInt(n)),
  float_exponent: ([x]) => exponentOf(asFloat(x)),
  float_sqrt: ([x]) => Math.sqrt(asFloat(x)),
  float_floor: ([x]) => Math.floor(asFloat(x)),
  float_ceil: ([x]) => Math.ceil(asFloat(x)),

  string_of_int: ([n]) => String(asInt(n)),
  string_of_float: ([x]) => formatFloat(asFloat(x)),
  string_is_int: ([s]) => readInt(asString(s)) !== undefined,
  string_to_int: ([s]) => readInt(asString(s)) ?? 0n,
  string_is_float: ([s]) => readFloat(asString(s)) !== undefined,
  string_to_float: ([s]) => readFloat(asString(s)) ?? 0,
  string_size: ([s]) => BigInt(asString(s).length),
  string_starts_with: ([s, prefix]) => asString(s).startsWith(asString(prefix)),
  string_ends_with: ([s, suffix]) => asString(s).endsWith(asString(suffix)),
  string_find: ([s, part, from]) => BigInt(asString(s).indexOf(asString(part), asNumber(from))),
  string_copy: ([s, from, to]) => asString(s).slice(asNumber(from), asNumber(to)),
  string_share: ([s, from, to]) => asString(s).slice(asNumber(from), asNumber(to)),
};

const EFFECTS: Readonly<Record<string, Effect | undefined>> = {
  write_string: write,
  write_int: write,
  random_below: ([bound], { random }) => randomBelow(random, asInt(bound)),
  open_timer: ([period], reactor) => reactor.adoptChannel(reactor.world.openTimer(asInt(period))),
  open_port: async ([port], reactor, site) =>
    reactor.adoptChannel(await reportingAt(site, () => reactor.world.openPort(asNumber(port)))),
  print_signal: ([signal, now], reactor) => {
    reactor.addOutput(asKind(signal, "signal"), (line) => reactor.world.write(line), asBool(now));
    return UNIT;
  },
  send_signal: async ([port, signal], reactor, site) => {
    const { world } = reactor;
    const connection = await reportingAt(site, () => world.connect(asNumber(port)));
    reactor.addOutput(asKind(signal, "signal"), (line) => world.send(connection, line), true);
    return UNIT;
  },
  retain_signal: ([signal], reactor) => {
    reactor.retain(asKind(signal, "signal"));
    return UNIT;
  },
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
  const effect = EFFECTS[name];
  if (effect === undefined) throw new Error(`the evaluator has no intrinsic __${name}`);
  reactor.effects++;
  return effect(args, reactor, site);
}

function write([value]: readonly Value[], { world }: Reactor): Value {
  world.write(showOutput(value));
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
