import { describe, expect, test } from "vitest";
import { LIBRARY_OUTSIDE } from "../../src/ir/outside.js";
import { parseScript } from "../../src/events/script.js";
import { checkLibrary, type CheckedLibrary } from "../../src/types/check.js";
import { standardLibrary, typedProgram } from "../../src/types/testing.js";
import { observeWorld } from "../compare/observed-world.js";
import { evaluateProgram } from "../evaluator/index.js";
import { CONSTRUCTS, generateCase, shrinkCase, type Case } from "./index.js";
import { NOT_REPEATABLE, publicValuesOf, WITH_OWN_RULES } from "./library.js";

const library = standardLibrary();

async function run({ source, events }: Case) {
  const { world, written } = observeWorld(parseScript({ path: "case.events", text: events }), {
    outside: LIBRARY_OUTSIDE,
  });
  const { error } = await evaluateProgram(typedProgram(source), world);
  return { error, output: written().output };
}

const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);

describe("generateCase", () => {
  test("gives one case for one seed, and another for the next", () => {
    expect(generateCase(7, library)).toEqual(generateCase(7, library));
    expect(generateCase(7, library).source).not.toBe(generateCase(8, library).source);
  });

  test("follows the focus", () => {
    for (const seed of seeds(10)) {
      expect(generateCase(seed, library, { focus: "reactive" }).source).toContain(
        "start_event_loop",
      );
      expect(generateCase(seed, library, { focus: "functional" }).source).not.toContain(
        "start_event_loop",
      );
    }
  });

  test("uses every rule and template", () => {
    const used = new Set(
      seeds(200).flatMap((seed) => Object.keys(generateCase(seed, library).constructs)),
    );
    expect(CONSTRUCTS.filter((name) => !used.has(name))).toEqual([]);
  });

  const uncalledIn = (from: CheckedLibrary) => {
    const sources = seeds(200).map(
      (seed) => generateCase(seed, from, { focus: "reactive" }).source,
    );
    const written = new Set(sources.flatMap((source) => source.match(/\w+/g)));
    return publicValuesOf(from)
      .map(({ name }) => name)
      .filter((name) => !written.has(name) && !NOT_REPEATABLE.has(name));
  };

  test("calls everything in the library, and whatever the library gains", () => {
    const [builtins, ...files] = library.sources;
    const added = {
      path: "stdlib/new.rizz",
      text: "fun brand_new x y = if x < y then [x] else []",
    };
    const larger = checkLibrary(builtins, [...files, added]).library!;
    expect(publicValuesOf(larger).map(({ name }) => name)).toEqual(
      expect.arrayContaining(["brand_new", "dict_fold", "timeout", ...WITH_OWN_RULES]),
    );
    expect(uncalledIn(larger)).toEqual([]);
  });

  test("writes programs that type-check, end, print and seldom fail", async () => {
    let failures = 0;
    for (const seed of seeds(60)) {
      const { error, output } = await run(generateCase(seed, library));
      if (error === undefined) expect(output, `seed ${seed}`).not.toBe("");
      else failures++;
    }
    // Some are meant to: they divide by zero, leave a gap in a match or call `fail`.
    expect(failures).toBeLessThan(15);
  });
});

describe("shrinkCase", () => {
  test("cuts a generated case down to what a failure needs", async () => {
    const { source, events } = generateCase(3, library, { focus: "reactive" });
    const culprit =
      "let _ = console_out_signal_l (map_l (div 6) (filter_map_l parse_int (mk_sig (wait console)))) in";
    const failing = {
      source: source.replace("fun entry _ =", `fun entry _ =\n  ${culprit}`),
      events: `console 3\nconsole 0\n${events}`,
    };
    const dividesByZero = async (each: Case) =>
      each.events.includes("console") && (await run(each)).error?.message === "division by zero";

    const shrunk = await shrinkCase(failing, library, dividesByZero);
    expect(await dividesByZero(shrunk)).toBe(true);
    expect(shrunk.source.length).toBeLessThan(250);
    expect(shrunk.events.trim().split("\n")).toHaveLength(1);
  });

  test("never offers a candidate that does not end", async () => {
    const source = "fun down n = if n <= 0 then 7 else down (n - 1)\nfun entry _ = down 30000\n";
    const shrunk = await shrinkCase({ source, events: "" }, library, async (candidate) => {
      await run(candidate);
      return candidate.source.includes("else down") && candidate.source.includes("down 30000");
    });
    expect(shrunk.source.length).toBeLessThan(source.length);
  });
});
