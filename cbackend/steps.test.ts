import { describe, expect, test } from "vitest";
import { CHANNELS } from "../src/ir/outside.js";
import type { Program, StepMode } from "../src/ir/ir.js";
import { compile, compiler, runCounted } from "./testing.js";

function inMode(program: Program, mode: Partial<StepMode>): Program {
  return { ...program, stepMode: { ...program.stepMode, ...mode } };
}

const DEEPEN = "fun deepen n s = if n == 0 then s else deepen (n - 1) (map (fun x -> x + 1) s)";

/** Busy signals lie far apart among idle ones, and every step makes hundreds more in one place. */
const SCATTERED = `${DEEPEN}
fun spread n busy idle =
  if n == 0 then busy
  else
    let below = spread (n - 1) busy idle in
    let gap = deepen (n % 13 * 3) idle in
    map2 (fun a b -> (a * 3 + b) % 1000003) below (sample_sum (map (fun x -> x * n) busy) gap)
fun sample_sum a b = trigger (fun x y -> x + y) a b
fun entry _ =
  let lines = "" :: mk_sig (wait console) in
  let busy = scan (fun n _ -> n + 1) 0 lines in
  let idle = scan (fun n _ -> n + 1) 0 ("" :: filter (fun l -> l == "wake") lines) in
  let rebuilt = switch_r (const 0) (tail (map (fun n -> fun _ -> spread (30 + n) busy idle) idle)) in
  let _ = console_out_signal (map2 (fun a b -> (a, b)) (spread 40 busy idle) rebuilt) in
  start_event_loop ()`;

describe.skipIf(!compiler)("native steps", () => {
  test("visiting only what is reached does what the full walk does", async () => {
    const program = compile(SCATTERED, 0);
    const input = "a\nwake\nb\nc\n".repeat(12);
    const [walked, reached] = await Promise.all([
      runCounted(program, input),
      runCounted(inMode(program, { reachOnly: true }), input),
    ]);
    expect(walked.stdout.split("\n")).toHaveLength(50);
    expect(reached.stdout).toBe(walked.stdout);
    expect(reached.counters.signalsVisited).toBeLessThan(walked.counters.signalsVisited / 2);
    expect({ ...reached.counters, signalsVisited: 0 }).toEqual({
      ...walked.counters,
      signalsVisited: 0,
      liveAtExit: 0,
    });
  });

  test("a million signals are made in mid-step, updated and dropped", async () => {
    const program = compile(
      `${DEEPEN}
       fun entry _ =
         let count = scan (fun n _ -> n + 1) 0 ("" :: mk_sig (wait console)) in
         let _ = console_out_signal (switch (const 0) (deepen 1000000 |> tail count)) in
         start_event_loop ()`,
      2,
    );
    const { stdout, counters } = await runCounted(program, "a\nb\n");
    expect(stdout).toBe("0\n1000002\n1000003\n");
    expect(counters.peakSignals).toBeGreaterThan(1_000_000);
    expect(counters.liveAtExit).toBe(0);
  });

  test("a very deep Later value ticks and advances", async () => {
    const program = compile(
      `fun either s = match s with | Left(n) -> n + 1 | Both(n, _) -> n + 1 | Right(_) -> 0
       fun wrap n l = if n == 0 then l else wrap (n - 1) (either |> sync l (wait keyboard))
       fun entry _ =
         let l = wrap 300000 ((fun _ -> 0) |> wait console) in
         let _ = console_out_signal (0 :: (const |> l)) in
         start_event_loop ()`,
      0,
    );
    const { stdout, counters } = await runCounted(
      { ...program, outside: { calls: [], channels: [CHANNELS.console] } },
      "a\n",
    );
    expect(stdout).toBe("0\n300000\n");
    expect(counters.liveAtExit).toBe(0);
  });
});
