import { Debugger } from "../../interp/debugger/index.js";
import { compileProgram } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { formatMilliseconds, type Row, type Suite } from "../suite.js";

const LIVE_CELLS = [100, 10_000, 200_000];
const COMMANDS = ["goto 1000000", "back", "back 500000"];

function sourceWith(cells: number): string {
  return `fun grow n xs = if n == 0 then xs else grow (n - 1) (n :: xs)
fun spin n : Int -> Int = spin (n + 1)
fun entry _ = let xs = grow ${cells} [] in spin 0 + list_length xs`;
}

async function measureHeap(cells: number): Promise<Row> {
  const program = compileProgram(typedProgram(sourceWith(cells)), { level: 2 });
  const session = new Debugger(
    { program, sources: [], definitions: [] },
    { write: () => undefined, isInterrupted: () => Promise.resolve(false) },
  );
  const row: Record<string, string> = { "live cells": String(cells) };
  for (const command of COMMANDS) {
    const before = process.cpuUsage();
    const { lines } = await session.execute(command);
    const { user, system } = process.cpuUsage(before);
    if (!lines[0].startsWith("ran")) throw new Error(`${command} gave: ${lines[0]}`);
    row[`\`${command}\``] = formatMilliseconds((user + system) / 1e6);
  }
  return row;
}

export const debuggerSuite: Suite = {
  name: "debugger",
  summary: "Processor time to run a million instructions in the debugger, and then to go back.",
  async measure() {
    const rows: Row[] = [];
    for (const cells of LIVE_CELLS) rows.push(await measureHeap(cells));
    return rows;
  },
};
