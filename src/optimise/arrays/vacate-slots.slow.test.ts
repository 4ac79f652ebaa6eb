import { expect, test } from "vitest";
import { counted, growth } from "../../../verify/testing/counting.js";

const RECORDS = `type P = P(Int, Int)
  fun fresh n = P(n + random_int 1, 0)
  fun moved (P(x, y)) = P(x + 1, y)
  fun moved_by (P(x, y)) (P(dx, _)) = P(x + dx, y)
  fun left (P(x, _)) = x`;
const STRINGS = `fun fresh n = "s" + string_of_int (n + random_int 1)
  fun moved s = s + "x"
  fun moved_by s other = s + (if other == "" then "y" else "z")
  fun left s = if s == "" then 0 else 1`;
const HELPERS = `fun get a i = a.[i]
  fun put a i x = array_set a [i] x
  fun change a index f = array_set a index (f (array_get a index))
  fun row _ = array_of_list [fresh 1, fresh 2, fresh 3]`;

/** The start, and one round's change of \`a\`. The indices \`i\` and \`j\` differ. */
const UPDATES = {
  "a fixed index": ["row ()", "array_set a [0] (moved a.[0])"],
  "a computed index": ["row ()", "array_set a [n % 3] (moved a.[n % 3])"],
  "a helper": ["row ()", "change a [i] moved"],
  "two axes": ["reshape [1, 3] (row ())", "array_set a [0, i] (moved a.[0, i])"],
  "nested arrays": [
    "array_of_list [row (), row ()]",
    "array_set a [1] (array_set a.[1] [i] (moved a.[1].[i]))",
  ],
  "nested helpers": ["array_of_list [row ()]", "change a [0] (fun r -> change r [i] moved)"],
  "an array in a tuple": ["(row (), 0)", "(array_set (fst a) [i] (moved (fst a).[i]), snd a + 1)"],
  "a tuple in an array": [
    "array_of_list [(fresh 1, 0)]",
    "let (x, count) = a.[0] in array_set a [0] (moved x, count + 1)",
  ],
  "a branch in the value": [
    "row ()",
    "array_set a [i] (if n % 2 == 0 then moved a.[i] else a.[i])",
  ],
  "nested branches": [
    "row ()",
    "array_set a [i] (if n % 2 == 0 then (if n % 4 == 0 then moved a.[i] else a.[i]) else moved a.[i])",
  ],
  "a change after a branch": [
    "row ()",
    "array_set a [i] (moved (if n % 2 == 0 then moved a.[i] else a.[i]))",
  ],
  "a branch round the write": [
    "row ()",
    "let x = a.[i] in if n % 2 == 0 then array_set a [i] (moved x) else a",
  ],
  "a test of the element": [
    "row ()",
    "if left a.[i] > 0 then array_set a [i] (moved a.[i]) else a",
  ],
  "another element": ["row ()", "array_set a [i] (moved_by a.[i] a.[j])"],
  "two slots": [
    "row ()",
    "let x = a.[i] in let y = a.[j] in array_set (array_set a [i] (moved x)) [j] (moved y)",
  ],
  "two slots in turn": [
    "row ()",
    "let b = array_set a [i] (moved a.[i]) in array_set b [j] (moved b.[j])",
  ],
};
const ONCE_INLINED = {
  "helpers that read and write": ["row ()", "put a i (moved (get a i))"],
  "a later read": ["row ()", "array_set a [i] (moved_by (moved a.[i]) a.[j])"],
  "two slots at once": ["row ()", "array_set (array_set a [i] (moved a.[i])) [j] (moved a.[j])"],
};

/** An index that is passed to a function is a list, which only inlining saves. */
const PASSES_INDEX = ["a helper", "nested helpers"];
const ROUNDS = 120;

function looping(elements, [start, update], other = "(n + 1) % 3") {
  return `${elements}\n${HELPERS}
    fun entry _ = say (loop a = ${start}, n = 0 in
      if n == ${ROUNDS} then break a else
      let i = n % 3 in let j = ${other} in next (${update}) (n + 1))`;
}

test.each(Object.entries({ ...UPDATES, ...ONCE_INLINED }))(
  "in place through %s",
  async (name, update) => {
    const plain = await counted(looping(RECORDS, update), [], { level: 0 });
    if (name in UPDATES && !PASSES_INDEX.includes(name)) expect(plain.allocs).toBeLessThan(30);
    const records = await counted(looping(RECORDS, update));
    expect(records.output).toBe(plain.output);
    for (const run of [records, await counted(looping(STRINGS, update))]) {
      expect(run.allocs).toBeLessThan(30);
      expect(run.arrayCopies).toBe(0);
    }
  },
);

test("two emptied slots may be one", async () => {
  const source = looping(RECORDS, UPDATES["two slots"], "i");
  expect((await counted(source)).output).toBe("[|P(41, 0), P(42, 0), P(43, 0)|]\n");
});

test("emptying a slot is not seen through another name", async () => {
  const { output } = await counted(`${RECORDS}\n${HELPERS}
    fun step a i = array_set a [i] (if i == 0 then moved a.[i] else a.[i])
    fun entry _ = let a = row () in say ((step a (random_int 1)).[0], a.[0])`);
  expect(output).toBe("(P(2, 0), P(1, 0))\n");
});

test("the state of a scan is changed in place", async () => {
  const source = `${STRINGS}\n${HELPERS}
    fun step a line = array_set a [1] (a.[1] + line)
    fun entry _ =
      let states = scan step (row ()) ("" :: mk_sig (wait console)) in
      let _ = console_out_signal (map (fun a -> left a.[1]) states) in
      start_event_loop ()`;
  const perLine = await growth((count) => counted(source, Array(count).fill("ab")));
  expect([perLine.allocs, perLine.arrayCopies]).toEqual([1, 0]);
});
