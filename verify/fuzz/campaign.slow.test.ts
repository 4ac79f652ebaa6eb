import { describe, expect, test } from "vitest";
import { findCompiler } from "../../cbackend/index.js";
import { OPTIMISATION_NAMES } from "../../src/pipeline.js";
import { standardLibrary } from "../../src/types/testing.js";
import { runCampaign } from "./campaign.js";
import { configurationsFor, eachDisabledIn, flagsOf } from "./configurations.js";
import { withinTimeLimit } from "./limits.js";
import { tryCase, type Setup } from "./trial.js";

const compiler = await findCompiler();
const setup: Setup = {
  library: standardLibrary(),
  configurations: configurationsFor(),
  check: true,
};

test("a slice of generated programs agrees everywhere", async () => {
  const plan = { seed: 1, count: 4, rotate: true };
  const { agreed, coverage } = await runCampaign(
    plan,
    { ...setup, native: compiler && { compiler } },
    {
      onFailure(seed, { finding, case: { source } }) {
        throw new Error(`seed ${seed}: ${finding.description}\n${source}`);
      },
    },
  );
  expect(agreed).toBe(plan.count);
  expect([...coverage.configurations.values()].map(({ programs }) => programs)).toEqual([
    1, 1, 1, 1,
  ]);
  expect(coverage.reuses.rows().map(({ name }) => name)).toContain("-O0 data cell reused");
});

describe("configurations", () => {
  test("are every level in every memory mode, less what is pinned", () => {
    const constantTime = ["-O0 --memory constant-time", "-O2 --memory constant-time"];
    expect(configurationsFor().map(flagsOf)).toEqual(["-O0", "-O2", ...constantTime]);
    expect(configurationsFor({ memory: "constant-time" }).map(flagsOf)).toEqual(constantTime);
    const pinned = configurationsFor({ disabled: ["reuse"], memory: "eager" });
    expect(pinned.map(flagsOf)).toEqual(["-O2 --disable reuse"]);
    expect(eachDisabledIn(pinned)).toHaveLength(OPTIMISATION_NAMES.length - 1);
  });
});

describe("a trial", () => {
  const tryText = (source: string, configurations = setup.configurations, events = "") =>
    tryCase({ source, events }, { ...setup, configurations });

  test("counts each reuse that happens", async () => {
    const source = `fun up n = if n == 0 then [] else n :: up (n - 1)
      fun bump xs = match xs with | [] -> [] | x :: rest -> (x + 1) :: bump rest
      fun entry _ = console_out_signal (const (bump (up 7)))`;
    const verdict = await tryText(source, [{ level: 0 }]);
    if (verdict.kind !== "agreed") throw new Error(JSON.stringify(verdict));
    expect(verdict.runs[0].simulation?.reuses.get("data cell reused")).toBe(7);
    expect(verdict.runs[0].simulation?.forms.get("reuse data")).toBe(7);
  });

  test("runs the same IR once", async () => {
    const verdict = await tryText("fun entry _ = 3", [
      { level: 2 },
      { level: 2, disabled: ["sink"] },
    ]);
    const runs = [{ simulation: { status: 3 } }, { simulation: undefined }];
    expect(verdict).toMatchObject({ kind: "agreed", runs });
  });

  test("lets the levels differ where a shared Later has an effect", async () => {
    const source = `fun entry _ =
      let noisy = (fun line -> let _ = console_out_signal (const "!") in line) |> wait console in
      let _ = console_out_signal ("a" :: mk_sig noisy) in
      let _ = console_out_signal ("b" :: mk_sig noisy) in
      start_event_loop ()`;
    const verdict = await tryText(source, setup.configurations, "console x\n");
    expect(verdict).toMatchObject({ kind: "agreed", sharingShows: true });
  });

  test("gives up on a source that does not end", async () => {
    const source = "fun spin n = spin (n + 1)\nfun entry _ : Unit -> Int = spin 0";
    expect(await tryText(source)).toEqual({ kind: "too large" });
  });

  test("reports a program that does not compile", async () => {
    const verdict = await tryText('fun entry _ = 1 + "a"');
    expect(verdict).toMatchObject({ kind: "failed", finding: { net: "front end" } });
  });
});

test("a pass that loops is stopped", () => {
  const spin = () => {
    for (;;);
  };
  expect(() => withinTimeLimit(spin, 20)).toThrow("timed out");
});
