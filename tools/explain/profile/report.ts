/** A profile as text: three rankings, each line with its source. */
import type { Place } from "../../../src/support/diagnostics/diagnostic.js";
import { printable } from "../../../src/support/diagnostics/render.js";
import { abbreviate, counted } from "../../../src/support/diagnostics/wording.js";
import type { SourceFile } from "../../../src/support/source.js";
import { andMore } from "../../../interp/debugger/inspect/table.js";
import type { Profile, Row } from "./profile.js";

const MOST_DETAILS = 3;
const SOURCE_WIDTH = 100;
const COUNT_WIDTH = 9;
const MARGIN = " ".repeat(COUNT_WIDTH + 2);

function lineOf({ file, line }: Place): string {
  return `${file}:${line}`;
}

function describeRow(
  { place, inside, count, names, sharers }: Row,
  sources: readonly SourceFile[],
): string[] {
  const caller = place ? lineOf(place) : "the machine, in a step";
  const where = inside ? `${caller}, in ${lineOf(inside)}` : caller;
  const what = names.size > 0 ? ` (${abbreviate([...names].join(", "))})` : "";
  const text =
    place && sources.find(({ path }) => path === place.file)?.text.split("\n")[place.line - 1];
  return [
    `${String(count).padStart(COUNT_WIDTH)}  ${where}${what}`,
    ...(text ? [`${MARGIN}${abbreviate(text.trim(), SOURCE_WIDTH)}`] : []),
    ...[...sharers].slice(0, MOST_DETAILS).map((sharer) => `${MARGIN}- also held by ${sharer}`),
  ];
}

/** Shows the first `top` lines of each ranking. */
export function reportProfile(
  profile: Profile,
  sources: readonly SourceFile[],
  top: number,
): string[] {
  const section = (title: string, rows: readonly Row[]): string[] => [
    "",
    `${title}: ${rows.reduce((sum, row) => sum + row.count, 0)}`,
    ...rows.slice(0, top).flatMap((row) => describeRow(row, sources)),
    ...andMore(rows.length, top, "--top shows them"),
  ];
  const { steps, reuses, peakLive } = profile.counters;
  const work = `took ${counted(steps, "step")}, reused ${counted(reuses, "cell")}`;
  return [
    `The run ${work}, and had at most ${peakLive} live.`,
    ...section("Array copies", profile.copies),
    ...section("Missed reuses", profile.missedReuses),
    ...section("Allocations", profile.allocations),
  ].map(printable);
}
