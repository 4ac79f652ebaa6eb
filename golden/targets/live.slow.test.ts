/** What no script reaches: real input, clocks, files and C on the targets with one thread. */
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";
import { missingToolOf } from "./testing.js";

const LIVE = `@extern("twice.h", "twice") let twice : Int -> Int
fun entry _ =
  print (twice 3000000000);
  print (parse_float "9007199254740993.00000000000000000001");
  for_each_l (fun line -> print [line]) (mk_sig (wait console));
  for_each_l (fun _ -> print_error "closed"; quit_at (tail (clock 5))) (mk_sig (wait console_closed));
  start_event_loop ();
  7
`;

const RECURSIVE = `fun ping n = if n == 0 then 0 else pong (n - 1) (fun m -> ping m)
fun pong n next = if n % 7 == 3 then ping n else next n
fun endless n = if n < 0 then 0 else (endless (n + 1) + n) % 7
fun entry _ = print (ping 10000000); endless 0
`;

const FILES = `import "std/file"
fun entry _ =
  let path = list_fold (+) "" (arguments ()) in
  print (File.write path "new", File.append path "er", File.read path);
  print (environment "GREETING", environment "RIZZO_STACK_KIB")
`;

const lacks = {
  wasm32: await missingToolOf("wasm32"),
  "cortex-m3": await missingToolOf("cortex-m3"),
};

describe.each(["wasm32", "cortex-m3"] as const)("%s", (target) => {
  test.skipIf(lacks[target])(
    "takes any bytes, sees their end, keeps time and calls C",
    async () => {
      const folder = scratchFolder({
        "app.rizz": LIVE,
        "twice.h": "static long long twice(long long n) { return 2 * n; }\n",
      });
      const command = ["run", "app.rizz", "--target", target, "--record", 'a, "b".events'];
      const run = await folder.rizzo(command, { input: "a\x04b\x10\r\nlast" });
      const lines = run.stdout.split("\n");
      expect([run.stderr, run.exitCode]).toEqual(["closed\n", 7]);
      expect(lines.slice(0, 2)).toEqual(["6000000000", "Some(9007199254740994.0)"]);
      const replay = await folder.rizzo(["sim", "app.rizz", "--events", 'a, "b".events']);
      expect(replay.stdout).toBe(run.stdout);
      expect(lines.slice(2)).toEqual([expect.stringMatching(/^\["a.+b.+"\]$/), '["last"]', ""]);
    },
  );

  test.skipIf(lacks[target])("tail calls take no stack, and an overflow is our error", async () => {
    const folder = scratchFolder({ "app.rizz": RECURSIVE });
    expect(await folder.rizzo(`run app.rizz -O0 --target ${target}`)).toMatchObject({
      stdout: "0\n",
      stderr: "app.rizz:4:5: runtime error: stack overflow\n",
      exitCode: 1,
    });
  });
});

test.skipIf(lacks.wasm32)("wasm32 has files, arguments and an environment", async () => {
  const folder = scratchFolder({ "app.rizz": FILES, "notes.txt": "old" });
  const options = { input: "", env: { GREETING: "hello" } };
  const { stdout } = await folder.rizzo("run app.rizz --target wasm32 -- notes .txt", options);
  expect(stdout).toMatch(/Ok\("newer"\).*\n\(Some\("hello"\), None\)\n$/);
  expect(folder.read("notes.txt")).toBe("newer");
});
