/** What the modules of the library claim of their cost and their limits. */
import { expect, test } from "vitest";
import { compileText, simulate } from "../../verify/testing/runs.js";

const run = (text) => simulate(compileText(text, 2), { events: [] });

test("a table that nothing else holds is changed in place", async () => {
  const counting = (rounds) => `import "std/table"
    fun count table key = Table.update key (fun seen -> option_default 0 seen + 1) table
    fun entry _ =
      let keys = list_map show (list_range 0 100) in
      loop left = ${rounds}, table = Table.empty in
        if left <= 0 then break (print (Table.get "7" (Table.remove "8" table)))
        else next (left - 1) (list_fold count table keys)`;
  const [few, many] = [await run(counting(2)), await run(counting(6))];
  expect([few.output, many.output]).toEqual(["Some(2)\n", "Some(6)\n"]);
  expect(many.counters).toMatchObject({ allocs: few.counters.allocs, arrayCopies: 0 });
});

test("keys that all collide cost a tree's depth each", async () => {
  // The hash leaves out a minus before a zero, so these 256 keys share a bucket. A change to a
  // shared table copies the path to its key, which shows how long that is.
  const colliding = (changes) => `import "std/table"
    fun key n = string_concat (list_map (fun bit -> if shift_right n bit % 2 == 0 then "0" else "-0")
      (list_range 0 8))
    fun entry _ =
      let entries = list_map (fun n -> (key n, n)) (list_range 0 256) in
      let table = Table.of_list entries in
      let changed = list_map (fun (k, _) -> Table.set k 0 table) (list_drop ${256 - changes} entries) in
      print (list_sum (list_map Table.size (table :: changed)), list_length entries)`;
  const [one, more] = [await run(colliding(1)), await run(colliding(21))];
  expect(more.output).toBe(`(${22 * 256}, 256)\n`);
  const cellsForEach = (more.counters.allocs - one.counters.allocs) / 20;
  expect(cellsForEach).toBeGreaterThan(8);
  expect(cellsForEach).toBeLessThan(40);
});

test("JSON nests up to its limit, and is refused past it", async () => {
  const { output } = await run(`import "std/json"
    fun nested depth = string_repeat "[" depth + string_repeat "]" depth
    fun entry _ =
      print (result_map Json.compact (Json.parse (nested 1000)) == Ok(nested 1000));
      print (result_map_error Json.describe (Json.parse (nested 1001)))`);
  expect(output).toBe(
    'true\nError("line 1, column 1001: arrays and objects may nest at most 1000 deep")\n',
  );
});
