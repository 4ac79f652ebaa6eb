import { expect, test } from "vitest";
import { judge } from "./attack.js";

const SETUP = `let n = 3 + random_int 1 in
  let xs = list_range 0 n in let ys = list_range 1 (n + 1) in
  let lists = list_map (list_range 0) (list_range 1 n) in
  let some = list_nth 1 (list_range 0 n) in`;

// The arguments are printed first, so that they are built whether the call is made or not.
test.each([
  "list_append xs ys == []",
  "list_reverse xs == []",
  "list_map (fun x -> x + 1) xs == []",
  "list_map2 (fun x y -> x + y) xs ys == []",
  "list_zip xs ys == []",
  "list_filter (fun x -> x > 0) xs == []",
  "list_flatten lists == []",
  "list_concat_map list_reverse lists == []",
  "list_map_indexed (fun i x -> i * x) xs == []",
  "list_take 2 xs == []",
  "list_take_while (fun x -> x < 2) xs == []",
  "list_reverse (list_map (fun x -> x + 1) (list_filter (fun x -> x > 0) xs)) == []",
  "option_map (fun x -> x + 1) some == None",
])("in ordinary code, %s allocates nothing", async (call) => {
  const source = `fun entry _ = let calls = random_int 2 == 0 in ${SETUP}
  print calls; print (xs, ys, lists, some);
  let isEmpty = calls && ${call} in
  if isEmpty then fail "empty" else ()`;
  expect(await judge(source)).toBe("kept");
});
