import { expect, test } from "vitest";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";
import { Editor } from "../lsp/testing.js";

const PRODUCTIVE = `type Tree = Leaf | Node(Tree, Int, Tree)

fun size tree = match tree with Leaf -> 0 | Node(l, _, r) -> size l + 1 + size r
fun grow n = if n <= 0 then Leaf else Node(grow (n - 1), n, Leaf)
fun triangle n = loop i = 0, sum = 0 in if i < n then next (i + 1) (sum + i) else break sum
fun lagged before (now :: rest) = before :: (lagged now |> rest)

fun entry _ =
  let numbers = 0 :: filter_map_l parse_int (mk_sig (wait console)) in
  console_out_signal (map (fun n -> (size (grow n), list_sort [triangle n, 3])) (lagged 0 numbers));
  start_event_loop ()
`;

const UNGUARDED = `fun stuck s = head (stuck s) :: (stuck |> tail s)
fun entry _ = console_out_signal (stuck (const 1)); start_event_loop ()
`;

const NO_BOUND = `@total fun halvings n = if n == 1 then 0 else 1 + halvings (if n % 2 == 0 then n / 2 else 3 * n + 1)
fun entry _ = halvings 1
`;

test("check --productive proves a program, and lists what it trusted", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": `${PRODUCTIVE}@trusted let start = 0\n` });
  const { exitCode, stdout } = await rizzo("check a.rizz --productive");
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/^The start and every step end, if .*\n {2}start \(a.rizz:\d+:14\)/);
});

test("unguarded recursion is refused only when a proof is asked for", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": UNGUARDED });
  const { exitCode, stderr } = await rizzo("check a.rizz --productive");
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^a.rizz:1:21: error: .*stuck -> stuck[^]*`delay`/);
  const { stdout } = await rizzo("explain a.rizz");
  expect(stdout).toContain("fun stuck");
  expect(stdout).not.toContain("total");
});

test("explain says which functions could be @total", async () => {
  const { stdout } = await scratchFolder({ "a.rizz": PRODUCTIVE }).rizzo("explain a.rizz");
  const marked = [...stdout.matchAll(/fun (\w+).*\n.* total: .*`@total`/g)].map(([, name]) => name);
  expect(marked).toEqual(["size", "grow", "triangle", "lagged"]);
});

test("a broken @total stops a run, and shows in the editor", async () => {
  const { exitCode, stderr } = await scratchFolder({ "a.rizz": NO_BOUND }).rizzo("sim a.rizz");
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^a.rizz:1:51: error: `halvings` is `@total`.*`n` does not/);

  const editor = new Editor({ args: ["--stdio"] });
  const shown = await editor.open(NO_BOUND).diagnostics();
  await editor.quit();
  expect(shown.map(({ range }) => range.start)).toEqual([{ line: 0, character: 50 }]);
});
