import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runMachine } from "../../../interp/run.js";
import { parseScript } from "../../../src/events/script.js";
import { createScriptedWorld } from "../../../src/events/scripted.js";
import { packageRoot } from "../../../cbackend/package-root.js";
import { compileProgram, type CompileOptions } from "../../../src/pipeline.js";
import { typedProgram } from "../../../src/types/testing.js";
import { signalRows } from "../changes.js";
import { layoutOf } from "../layout.js";
import { listProgram } from "../listing.js";
import type { Scene } from "../run-reader.js";
import { signalGraph } from "../signal-graph.js";
import { plainWriter, scenesOf } from "../testing.js";
import { recordRun } from "./record.js";

const read = (path: string) => readFileSync(join(packageRoot(), path), "utf8");
const lines = (...texts: string[]) => texts.map((text) => `console ${text}\n`).join("");

async function record(
  text: string,
  events: string,
  options: CompileOptions,
  memoryBudget?: number,
) {
  const program = compileProgram(typedProgram(text), options);
  const script = parseScript({ path: "test.events", text: events });
  const { listing, lineOfNode } = listProgram(program, [{ path: "test.rizz", text }]);
  const writer = plainWriter();
  recordRun({ program, script, lineOfNode, memoryBudget }, writer);
  return { program, script, listing, scenes: await scenesOf(writer) };
}

/** Leaves out what only a recording knows: sites, sources, and the names of immediates. */
function asInTrace({ run, moment, frame }: Scene) {
  const cells = frame.cells.map(({ id, sort, count, text, fields }) => {
    const { kind, name, tag } = run.sorts[sort];
    const plain = fields.map((field) =>
      String(field)
        .replace(/^(tag \d+) .*/, "$1")
        .replace(/^enum (\d+) .*/, (_, value) => String(2 * value)),
    );
    return { id, kind, name, tag, count, text, fields: plain };
  });
  const { signals, freeList, counters } = frame;
  return { moment, cells, signals, freeList, counters, ending: run.ending };
}

function graphOf(scene: Scene, start = 0, end = Infinity) {
  const graph = signalGraph(scene, signalRows(scene.before, scene.frame), start, end);
  const name = (index: number) => graph.nodes[index].label;
  const links = graph.edges.map(
    ({ from, to, waits }) => `${name(to)} ${waits ? "waits on" : "holds"} ${name(from)}`,
  );
  return { graph, links };
}

const COUNTER = [read("examples/counter.rizz"), read("examples/counter.events")] as const;

const SENDER = `fun entry _ =
  let pairs = map (fun line -> (line, 1.5)) ("" :: mk_sig (wait console)) in
  let _ = console_out_signal pairs in
  let _ = port_out_signal 7070 (map fst pairs) in
  start_event_loop ()`;

const ARRAYS = `fun entry _ =
  let places = 0 :: filter_map parse_int ("" :: mk_sig (wait console)) in
  let bump = fun array at -> array_set array [at] (array.[at] + 0.5) in
  let _ = console_out_signal (scan bump (array_of_list [0.0, 1.0, 2.0]) places) in
  start_event_loop ()`;

const LISTS = `fun upto n = if n == 0 then Nil else Cons(n, upto (n - 1))
fun entry _ =
  let _ = console_out_signal (map upto (0 :: filter_map parse_int ("" :: mk_sig (wait console)))) in
  start_event_loop ()`;

const MODES: CompileOptions[] = [{ level: 0 }, { level: 2 }, { level: 2, memory: "constant-time" }];

describe.each(MODES)("with %j", (options) => {
  test.each([
    ["clocks, switching and quitting", ...COUNTER],
    [
      "indirections",
      read("golden/signals/switch-to-live.rizz"),
      lines(...read("golden/signals/switch-to-live.in").split("\n")),
    ],
    ["ports and invalid bytes", SENDER, `${lines("a\\xff", "")}port 1 unheard\n`],
    ["arrays", ARRAYS, lines("0", "2", "x", "0")],
    ["dropped lists", LISTS, lines("9", "1", "x", "2")],
    ["no event loop", read("golden/heaps/reuse.rizz"), ""],
  ])("a recording has what a trace has: %s", async (_, text, events) => {
    const { program, script, scenes } = await record(text, events, options);
    const traced = plainWriter();
    const world = createScriptedWorld(script, { usesKeyboard: false, write() {} });
    await runMachine(program, world, { onRecord: (each) => traced.addRecord(each) });
    expect(scenes.at(-1)?.run.ending?.error).toBeNull();
    expect(scenes.map(asInTrace)).toEqual((await scenesOf(traced)).map(asInTrace));
  });

  test("the graph tells waiting from holding, and shows a switch", async () => {
    const { scenes } = await record(...COUNTER, options);
    const start = graphOf(scenes[0]);
    expect(start.links).toEqual(
      expect.arrayContaining([
        "s0 waits on ch0",
        "s1 waits on ch2",
        "s4 waits on s2",
        "s4 holds s1",
      ]),
    );
    const { graph } = graphOf(scenes[5]);
    const having = (wanted: string) => graph.nodes.filter(({ change }) => change === wanted);
    expect(having("died")).toMatchObject([{ label: "s2", value: "3" }]);
    expect(having("appeared").map(({ value }) => value)).toContain("Add(10)");
    expect(having("updated")).toContainEqual(
      expect.objectContaining({ label: "s4", maker: "switch_r", value: "13", remark: "was 3" }),
    );
  });
});

test("each step knows the lines that ran in it", async () => {
  const { scenes, listing } = await record(...COUNTER, { level: 0 });
  const sourceRanIn = ({ frame }: Scene) =>
    frame.ran
      .map((line) => listing.ir[line].place)
      .filter((place) => place?.file === "test.rizz")
      .map((place) => COUNTER[0].split("\n")[(place?.line ?? 0) - 1].trim());
  expect(sourceRanIn(scenes[5])).toContain("| Add(amount) -> count + amount");
  expect(sourceRanIn(scenes[5])).not.toContain("| Negate -> -count");
  expect(sourceRanIn(scenes[1])).not.toContain("| Add(amount) -> count + amount");
});

test("a stretch of the list brings its sources along, and keeps its layout", async () => {
  const { scenes } = await record(...COUNTER, { level: 2 });
  const { graph, links } = graphOf(scenes[1], 7, 9);
  expect(graph.nodes.map(({ role }) => role)).toEqual(["outside", "signal", "signal"]);
  expect(links).toEqual(["s7 waits on s0", "s8 waits on s7"]);
  expect(layoutOf(graphOf(scenes[2], 7, 9).graph)).toBe(layoutOf(graph));
});

test("a heap that outgrew the memory is not copied", async () => {
  const endless = "fun grow list = grow (Cons(1, list))\nfun entry _ = list_length (grow Nil)";
  const { scenes } = await record(endless, "", { level: 0 }, 1_000_000);
  expect(scenes).toHaveLength(1);
  expect(scenes[0].run.ending).toMatchObject({
    error: { message: "out of memory" },
    isHeapStale: true,
  });
  expect(scenes[0].moment.liveCells).toBeGreaterThan(1000);
  expect(scenes[0].frame.cells).toEqual([]);
});

test("cells on the free list are shown, but are not plotted as live", async () => {
  const { scenes } = await record(LISTS, lines("9", "0"), { level: 2, memory: "constant-time" });
  const { frame, moment } = scenes[2];
  const dead = frame.cells.filter(({ count }) => count === 0).map(({ id }) => id);
  expect(dead).not.toEqual([]);
  expect(frame.freeList.toSorted((left, right) => left - right)).toEqual(dead);
  expect(moment.liveCells).toBe(frame.cells.length - dead.length);
});
