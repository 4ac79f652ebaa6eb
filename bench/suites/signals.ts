import { buildMeter, NO_C_COMPILER, type Meter } from "../peers/meter.js";
import { secondsPerLine } from "../peers/per-line.js";
import { build, C, isInstalled, NODE, RIZZO, skipNote } from "../peers/toolchains.js";
import { benchPath, chosenWorkloads } from "../peers/workloads.js";
import { GRAPHS, graphTrial, rizzoStem, type Graph } from "../reactive/graphs.js";
import { formatRatio, type Row, type Suite } from "../suite.js";
import type { Invocation } from "../timing.js";

/** One program that holds every graph, and takes the name of one as its last argument. */
interface Peer {
  readonly name: string;
  readonly executable: Invocation;
}

interface Variant {
  readonly label: string;
  /** For the libraries' versions. */
  readonly flags: readonly string[];
}

const PLAIN_LOOP = "plain C";

function buildPeers(scratch: string): Peer[] {
  const versions = [
    { name: "alien-signals", toolchain: NODE, file: "alien-signals" },
    { name: "@preact/signals-core", toolchain: NODE, file: "preact-signals" },
    { name: PLAIN_LOOP, toolchain: C, file: "plain-loop" },
  ];
  return versions
    .filter(({ toolchain }) => isInstalled(toolchain.command))
    .map(({ name, toolchain, file }) => ({
      name,
      executable: build(toolchain, benchPath("reactive", file), scratch),
    }));
}

function formatNanoseconds(seconds: number): string {
  return `${Math.round(seconds * 1e9).toLocaleString("en")} ns`;
}

/** Only in `sparse` is the handling of the line itself a large part of the work. */
function variantsOf({ name }: Graph): Variant[] {
  if (name !== "sparse") return [{ label: name, flags: [] }];
  return [
    { label: name, flags: ["--whole"] },
    { label: `${name}, the libraries filtering by hand`, flags: [] },
  ];
}

function measureGraph(
  graph: Graph,
  variant: Variant,
  peers: readonly Peer[],
  meter: Meter,
  scratch: string,
): Row {
  const flagsFor = (name: string): readonly string[] => (name === PLAIN_LOOP ? [] : variant.flags);
  const [own, ...theirs] = secondsPerLine(meter, [
    graphTrial(graph, RIZZO.name, build(RIZZO, rizzoStem(graph), scratch)),
    ...peers.map(({ name, executable: { path, args = [] } }) =>
      graphTrial(graph, name, { path, args: [...args, graph.name, ...flagsFor(name)] }),
    ),
  ]);
  const times = new Map(peers.map(({ name }, index) => [name, theirs[index]]));
  const limit = times.get(PLAIN_LOOP);
  const libraries = theirs.filter((_, index) => peers[index].name !== PLAIN_LOOP);
  return {
    graph: variant.label,
    [RIZZO.name]: formatNanoseconds(own),
    ...Object.fromEntries([...times].map(([name, time]) => [name, formatNanoseconds(time)])),
    "better library / Rizzo": formatRatio(Math.min(...libraries) / own),
    "Rizzo / plain C": limit === undefined ? skipNote(C.command) : formatRatio(own / limit),
  };
}

export const signalsSuite: Suite = {
  name: "signals",
  summary:
    "Time for a line of input, against two signal libraries and the bare arithmetic under " +
    "gcc -O3. It is the difference of two run lengths, so start-up and warm-up do not count.",
  async measure(scratch) {
    const meter = await buildMeter(scratch);
    if (!meter) return NO_C_COMPILER;
    const peers = buildPeers(scratch);
    return chosenWorkloads(GRAPHS).flatMap((graph) =>
      variantsOf(graph).map((variant) => measureGraph(graph, variant, peers, meter, scratch)),
    );
  },
};
