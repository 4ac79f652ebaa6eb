import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildExecutableIn, emitStandaloneC } from "./index.js";
import { build, compile, compiler, execute, inScratchFolder, runCounted } from "./testing.js";

/** The stack is a quarter of the address space at most, so this leaves it 32 MiB. */
function executeInSmallSpace(executable: string) {
  return execute("sh", ["-c", 'ulimit -v 200000 && ulimit -t 20 && exec "$0"', executable]);
}

const TAIL_CALLS = String.raw`
type Step = Step(Int -> Step -> Int)
fun even n = if n == 0 then true else odd (n - 1)
fun odd n = if n == 0 then false else even (n - 1)
fun down n step = match step with | Step(f) -> if n == 0 then 7 else f (n - 1) step
fun curried n = let m = n + random_int 1 in fun step -> down m step
fun swap n a b = if n == 0 then a + b else swap (n - 1) b a
fun entry _ =
  console_out_signal (const (
    even 3000001, down 3000000 (Step(down)), down 3000000 (Step(curried)),
    swap 3 "??=\u{0}7*/" "\\é"))
`;

describe.skipIf(!compiler)("native calls", () => {
  test("the standalone file is clean C11, and its tail calls need no optimiser", async () => {
    const source = emitStandaloneC(compile(TAIL_CALLS, 0, 'odd "??/ */\nname.rizz'), {});
    await inScratchFolder((folder) => {
      const [file, executable] = [join(folder, "program.c"), join(folder, "program")];
      writeFileSync(file, source);
      const flags = ["-std=c11", "-Wall", "-Wextra", file, "-o", executable];
      const compiled = execute(compiler!.path, [...compiler!.args, ...flags]);
      expect(compiled).toEqual({ status: 0, stdout: "", stderr: "" });
      expect(executeInSmallSpace(executable).stdout).toBe(
        String.raw`(false, 7, 7, "\\é??=\u{0}7*/")` + "\n",
      );
    });
  });

  test("closures take too few, too many and more arguments than have registers", async () => {
    const program = compile(
      `fun six a b c d e f = a + string_of_int b + c + string_of_int d + e + f
       fun first fs = list_head fs
       fun entry _ =
         let s = string_of_int 1 in
         let whole = first [six] in
         let part = first [whole s 2] in
         let more = first [part s] in
         console_out_signal (const (whole s 2 "c" 4 s "f", more 5 "e" s, more 6 s s))`,
      0,
    );
    const { stdout, counters } = await runCounted(program);
    expect(stdout).toBe('("12c41f", "1215e1", "121611")\n');
    expect(counters.liveAtExit).toBe(0);
  });

  test("running out of stack is a runtime error, after the output so far", async () => {
    const program = compile(
      `fun deep n = string_of_int n + deep (n + 1)
       fun entry _ = let _ = console_out_signal (const "before") in console_out_signal (const (deep 0))`,
      0,
    );
    const run = executeInSmallSpace(await build(program));
    expect(run).toMatchObject({ status: 1, stdout: "before\n" });
    expect(run.stderr).toMatch(/^test\.rizz:\d+:\d+: runtime error: stack overflow\n$/);
  });

  test("endless recursion overflows even where it could be a loop", async () => {
    const program = compile("fun f n = 1 + f (n + 1)\nfun entry _ = f 0", 2);
    expect(executeInSmallSpace(await build(program)).stderr).toContain("stack overflow");
  });

  test("a quick build goes in the caller's folder", () =>
    inScratchFolder(async (folder) => {
      const program = compile("fun entry _ = 42", 2);
      const executable = await buildExecutableIn(folder, program, { quick: true }, compiler!);
      expect(executable).toBe(join(folder, "program"));
      expect(execute(executable).status).toBe(42);
    }));

  test("running out of memory is a runtime error", async () => {
    const program = compile("fun grow xs = grow (1 :: xs)\nfun entry _ : Unit -> Int = grow []", 0);
    const run = executeInSmallSpace(await build(program));
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/runtime error: out of memory\n$/);
  });
});
