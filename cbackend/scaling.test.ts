/** Work that no counter of the heap shows, counted in the processor's instructions. */
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build, compile, compiler, execute, inScratchFolder } from "./testing.js";

const hasValgrind = execute("valgrind", ["--version"]).status === 0;

const PROGRAM = `
fun either e = match e with | Left(a) -> a | Right(b) -> b | Both(a, _) -> a
fun nest join n = list_fold (fun l _ -> either |> join l) (wait console) (list_range 0 n)

fun count_trimmed s count =
  match string_trim s with
  | _ :: rest -> count_trimmed rest (count + 1)
  | _ -> count

fun start line =
  let n = option_default 0 (parse_int line) in
  let nests = sync (nest (fun l -> sync l never) n) (nest (fun l -> sync never l) n) in
  string_of_int (count_trimmed (string_repeat "abcdefgh " n) 0) :: mk_sig (either |> nests)

fun entry _ =
  let _ = console_out_signal_l (start |> wait console) in
  start_event_loop ()
`;

function instructionsOf(executable: string, size: number) {
  return inScratchFolder((folder) => {
    const args = ["--tool=callgrind", `--callgrind-out-file=${join(folder, "out")}`, executable];
    const { stdout, stderr } = execute("valgrind", args, `${size}\nfirst\nsecond\n`);
    expect(stdout).toBe(`${8 * size}\nfirst\nsecond\n`);
    return Number(/Collected : (\d+)/.exec(stderr)![1]);
  });
}

describe.runIf(compiler && hasValgrind)("native code", () => {
  test.each([0, 2] as const)("trims and nests sync in linear time at -O%i", async (level) => {
    const executable = await build(compile(PROGRAM, level));
    const small = await instructionsOf(executable, 1000);
    const large = await instructionsOf(executable, 4000);
    expect(large / small).toBeLessThan(4.5);
  });
});
