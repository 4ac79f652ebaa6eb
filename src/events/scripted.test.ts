import fc from "fast-check";
import { expect, test } from "vitest";
import { CHANNELS } from "../ir/outside.js";
import { Channels } from "./channels.js";
import { formatScript, parseScript, type ScriptEvent } from "./script.js";
import { createScriptedWorld } from "./scripted.js";
import type { World, WorldEvent } from "./world.js";

function worldOf(text: string, channels?: Channels, seed?: bigint) {
  const script = parseScript({ path: "test.events", text });
  return createScriptedWorld(
    script,
    { seed, usesKeyboard: false, write: () => undefined },
    channels,
  );
}

function openTimer(world: World, argument: bigint) {
  return world.open({ row: CHANNELS.timer, argument }) as number;
}

function take(world: World, most = Infinity) {
  const events: string[] = [];
  while (events.length < most) {
    const event = world.nextEvent(() => true) as WorldEvent | undefined;
    if (event === undefined) break;
    events.push(`${event.channel}:${event.value}`);
  }
  return events;
}

test("the option's seed goes before the script's, and that before 0", () => {
  const worlds = [worldOf("seed 1", undefined, 2n), worldOf("seed 1"), worldOf("")];
  expect(worlds.map((world) => world.seed)).toEqual([2n, 1n, 0n]);
});

test("timers fire in order of time, then of creation, whichever are closed", () => {
  const timers = fc.array(
    fc.record({ period: fc.integer({ min: 1, max: 12 }), closed: fc.boolean() }),
  );
  fc.assert(
    fc.property(timers, (timers) => {
      const world = worldOf("advance 7\nadvance 23");
      const opened = timers.map((each) => ({
        ...each,
        channel: openTimer(world, BigInt(each.period)),
      }));
      for (const { closed, channel } of opened) if (closed) world.closeChannel(channel);
      const expected: string[] = [];
      for (let time = 1; time <= 30; time++) {
        const due = opened.filter(({ closed, period }) => !closed && time % period === 0);
        expected.push(...due.map(({ channel }) => `${channel}:${time}`));
      }
      expect(take(world)).toEqual(expected);
    }),
    { seed: 1 },
  );
});

test("a timer starts at the time of the step that opens it", () => {
  const world = worldOf("advance 30");
  openTimer(world, 20n);
  expect(take(world, 1)).toEqual(["2:20"]);
  openTimer(world, 4n);
  expect(take(world)).toEqual(["3:4", "3:8"]);
});

test("the longest advance is played one tick at a time", () => {
  const world = worldOf("advance 9223372036854775807");
  openTimer(world, 1n);
  expect(take(world, 2)).toEqual(["2:1", "2:2"]);
  expect(world.nextEvent(() => false)).toBeUndefined();
});

test("a port's line goes to each of its channels, and events with no channel are skipped", () => {
  const world = worldOf("key a\nport 8 lost\nport 7 a\nport 7 b\nconsole c");
  for (let count = 0; count < 3; count++) void world.open({ row: CHANNELS.port, argument: 7n });
  expect(take(world, 1)).toEqual(["2:a"]);
  world.closeChannel(3);
  void world.open({ row: CHANNELS.port, argument: 7n });
  expect(take(world)).toEqual(["4:a", "2:b", "4:b", "5:b", "0:c"]);
});

test.each([1, 2, 3, 4, 5, 6, 7])("a recording cut after %i events replays just those", (count) => {
  function run(text: string, most?: number, channels?: Channels) {
    const world = worldOf(text, channels);
    for (const period of [10n, 10n, 20n]) openTimer(world, period);
    return take(world, most);
  }
  const events: ScriptEvent[] = [];
  const channels = new Channels((event) => events.push(event));
  const seen = run("advance 15\nconsole a\nadvance 15", count, channels);
  channels.recordTime();
  expect(seen).toHaveLength(count);
  expect(run(formatScript({ events }))).toEqual(seen);
});
