import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compareAll } from "../verify/compare/index.js";
import { parseScript } from "../src/events/script.js";
import { compileProgram } from "../src/pipeline.js";
import { typedProgram } from "../src/types/testing.js";
import { BULK_FLAGS } from "../cbackend/driver/flags.js";
import { buildExecutable, emitStandaloneC } from "../cbackend/index.js";
import {
  build,
  compile,
  compiler,
  execute,
  inScratchFolder,
  runCounted,
  scriptAsCompiler,
} from "../cbackend/testing.js";

/** Recursions whose last arms lie behind many tests. They keep, drop and rebuild fields. */
function manyRecursions(count = 48) {
  const each = (text: (n: number) => string) => Array.from({ length: count }, (_, n) => text(n));
  const rewrite = (n: number) => `fun rewrite${n} chain = match chain with
    | End -> End
    | Link(1, _, Link(2, name, Link(3, _, rest))) -> Link(${n}, name, rewrite${n} rest)
    | Link(4, first, Link(5, second, Link(6, _, rest))) ->
      Link(6, second, Link(4, first, rewrite${n} rest))
    | Link(number, name, rest) -> Link(number + ${n}, name, rewrite${n} rest)`;
  return `type Chain = End | Link(Int, String, Chain)
    ${each(rewrite).join("\n")}
    fun links from = if from > 7 then End else Link(from, string_of_int (from * 111), links (from + 1))
    fun entry _ =
      let shared = links 0 in
      let both = list_map (fun f -> (f shared, f (links 1))) [${each((n) => `rewrite${n}`).join(", ")}] in
      console_out_signal (const (list_last both))`;
}

const REWRITTEN = 'Link(47, "222", Link(6, "555", Link(4, "444", Link(54, "777", End))))';
const OUTPUT = `Some((Link(47, "0", ${REWRITTEN}), ${REWRITTEN}))\n`;

describe.skipIf(!compiler)("a large program", () => {
  test("is built in parts that share its data", async () => {
    const arms = Array.from({ length: 700 }, (_, n) => `if n == ${n} then "n${n}" else`);
    const program = compile(
      `let greeting = "n" + string_of_int 699
       fun name n = ${arms.join("\n")} "many"
       fun count n = if name n == greeting then n else count (n + 1)
       fun entry _ = console_out_signal (const (list_map name [count 0, 700]))`,
      0,
    );
    const { stdout, counters } = await runCounted(program);
    expect(stdout).toBe('["n699", "many"]\n');
    expect(counters.liveAtExit).toBe(0);
  });

  test("copies shared cells through the runtime", async () => {
    const each = (text: (n: number) => string) => Array.from({ length: 130 }, (_, n) => text(n));
    const bump = (n: number) => `fun bump${n} xs = match xs with
      | [] -> [] | (x, name) :: rest -> (x + ${n}, name) :: bump${n} rest`;
    const program = compile(
      `${each(bump).join("\n")}
       fun entry _ =
         let shared = list_map (fun x -> (x, string_of_int (x * 11))) (list_range 1 3) in
         let bumped = list_map (fun f -> f shared) [${each((n) => `bump${n}`).join(", ")}] in
         console_out_signal (const (list_last bumped, shared))`,
      2,
    );
    expect(emitStandaloneC(program, {})).toMatch(/rz_heap_release_shared\(v\d/);
    const { stdout, counters } = await runCounted(program);
    expect(stdout).toBe('(Some([(130, "11"), (131, "22")]), [(1, "11"), (2, "22")])\n');
    expect(counters.liveAtExit).toBe(0);
  });

  test.each(["eager", "constant-time"] as const)(
    "has the simulator's heap where its rare paths call the runtime, in %s memory",
    async (memory) => {
      const typed = typedProgram(manyRecursions());
      const program = compileProgram(typed, { level: 2, memory, check: true });
      const text = emitStandaloneC(program, {});
      for (const name of ["empty", "reuse", "release"]) expect(text).toContain(`rz_heap_${name}(v`);
      expect(text).toMatch(/RZ_IS_UNIQUE\(v\d+_chain\)/);
      const executable = await build(program, { counters: true, trace: true });
      const script = parseScript({ path: "none.events", text: "" });
      const comparison = await compareAll({ typed, program, executable, script });
      expect(comparison).toMatchObject({ kind: "agreement", run: { output: OUTPUT } });
    },
  );

  test("keeps all its work on cells in line at full effort", () => {
    const text = emitStandaloneC(compile(manyRecursions(), 2), { fullEffort: true });
    const recursion = /rz_ref f\d+_rewrite0\(.*\{\n[^]*?\n\}/.exec(text)![0];
    expect(recursion).toContain("rz_alloc(");
    expect(recursion).not.toContain("rz_heap_");
  });

  test("is built by a compiler that refuses gcc's flags, which is asked once", () =>
    inScratchFolder(async (folder) => {
      const [path, log] = [join(folder, "picky"), join(folder, "refusals")];
      const refuse = `case "$*" in *${BULK_FLAGS[0]}*) echo refused >>"${log}"; exit 1;; esac`;
      const pass = `exec "${compiler!.path}" ${compiler!.args.join(" ")} "$@" -O0`;
      const picky = await scriptAsCompiler(path, `${refuse}\n${pass}`);
      const program = compile(manyRecursions(), 2);
      await buildExecutable(program, {}, picky);
      expect(execute(await buildExecutable(program, {}, picky)).stdout).toBe(OUTPUT);
      expect(readFileSync(log, "utf8")).toBe("refused\n");
    }));
});
