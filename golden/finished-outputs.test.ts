/** The goldens `signals/finished-*` hold both back ends to the same heaps. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { counted, growth } from "../verify/testing/counting.js";

const everyKind = readFileSync(new URL("signals/finished-outputs.rizz", import.meta.url), "utf8");

// Each output holds a list that the next ones share, until the list starts anew.
const sharedHistory = `
  fun show history line =
    let next = if list_length history == 5 then [] else line :: history in
    let () = say next in
    next
  fun entry _ =
    let shown = [] :: scan_l show [] (mk_sig (wait console)) in
    let () = start_event_loop () in
    list_length (head shown)`;

const beforeTheLoop = (count) => `
  fun say_down n = if n == 0 then () else let () = say (string_of_int n) in say_down (n - 1)
  fun entry _ = say_down ${count}`;

const numbers = (count) => Array.from({ length: count }, (_, index) => `line ${index}`);

describe.each([
  { level: 0, memory: "eager" },
  { level: 2, memory: "eager" },
  { level: 2, memory: "constant-time" },
])("memory is flat at -O$level, $memory", (options) => {
  test.each([
    ["every kind of finished output", (size) => counted(everyKind, numbers(size), options)],
    ["outputs that share data", (size) => counted(sharedHistory, numbers(size), options)],
    ["outputs outside a step", (size) => counted(beforeTheLoop(size), [], options)],
  ])("%s", async (_, run) => {
    expect(await growth(run, 30, 60)).toMatchObject({ peakLive: 0, peakSignals: 0 });
  });
});
