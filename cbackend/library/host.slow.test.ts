/** What a host sees of a library: statuses, memory, time and its own C. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseScript } from "../../src/events/script.js";
import { scriptedRows } from "../../src/ir/outside.js";
import { type CompileOptions, compileProgram } from "../../src/pipeline.js";
import { typedProgram } from "../../src/types/testing.js";
import { simulate } from "../../verify/testing/runs.js";
import { packageRoot } from "../package-root.js";
import { compiler, inScratchFolder } from "../testing.js";
import { STRICT, cc, hasTool, runHost, succeed, writeLibrary } from "./testing.js";

const C_FOLDER = join(packageRoot(), "golden/io/c");
const MODES = ["eager", "constant-time"] as const;

function compile(text: string, options: Partial<CompileOptions> = {}) {
  return compileProgram(typedProgram(text, "app.rizz"), { level: 2, ...options });
}

function lines(...texts: string[]) {
  return { status: 0, stdout: texts.map((text) => `${text}\n`).join(""), stderr: "" };
}

describe.runIf(compiler)("a host", () => {
  test.each(MODES)("gets each failure as a status, and can start again: %s", async (memory) => {
    const program = compile(
      `fun depth n = if n == 0 then 0 else depth (n - 1) % 7 + 1
       fun hoard n kept = if n == 0 then list_length kept else hoard (n - 1) (show n :: kept)
       fun obey line = match line with
         | "deep" -> depth (string_length line * 100000)
         | "wide" -> hoard (string_length line * 100000) []
         | _ -> 10 / (string_length line - 4)
       fun entry _ = console_out_signal_l (map_l obey (mk_sig (wait console))); start_event_loop ()`,
      { memory },
    );
    const main = `
      app_config config = config_of(8192);
      config.stack_size = 8192;
      report(app_advance(1));
      const char *words[] = {"deep", "wide", "zero"};
      for (int index = 0; index < 3; index++) {
        app_start(&config);
        app_send_console("sixths", 6);
        report(app_send_console(words[index], 4));
        printf("%d\\n", app_send_console("sixths", 6) != APP_OK);
      }
      report(app_stop());
      report(app_stop());
      config.memory_size = 9;
      report(app_start(&config));`;
    expect(await runHost(program, main, { args: ["-O2"] })).toEqual(
      lines(
        "[not started]",
        ...["5", "[stack app.rizz:1: stack overflow]", "1"],
        ...["5", "[memory app.rizz:2: out of memory]", "1"],
        ...["5", "[error app.rizz:6: division by zero]", "1"],
        ...["[ok]", "[not started]", "[memory app.rizz:7: out of memory]"],
      ),
    );
  });

  test("moves time, and is told the next deadline and the end", async () => {
    const program = compile(`fun entry _ =
      console_out_signal_l (map_l (fun t -> ("a", t)) (tail (clock 30)));
      console_out_signal_l (map_l (fun t -> ("b", t)) (tail (clock 20)));
      quit_at (filter_l (fun key -> key == "Enter") (mk_sig (wait keyboard)));
      start_event_loop ()`);
    const main = `
      app_config config = config_of(4096);
      app_start(&config);
      app_advance(15);
      printf("%d\\n", (int)app_next_deadline());
      report(app_advance(45));
      report(app_advance(-1));
      report(app_advance(INT64_MAX));
      report(app_send_keyboard("Entry", 5));
      report(app_send_keyboard("Enter", 5));
      report(app_advance(100));
      printf("%d\\n", (int)app_next_deadline());`;
    const ticks = ['("b", 20)', '("a", 30)', '("b", 40)', '("a", 60)', '("b", 60)'];
    expect(await runHost(program, main)).toEqual(
      lines("5", ...ticks, "[ok]", "[bad]", "[bad]", "[bad]", "[finished]", "[finished]", "-1"),
    );
  });

  test.each(MODES)("has one size's memory serve another: %s", async (memory) => {
    const program = compile(
      `fun use line =
         let n = string_length line * 1000 in
         print (list_length (list_reverse (list_map (fun i -> (i, i)) (list_range 0 (n / 4)))));
         print (string_length (string_repeat line (n * 14)))
       fun entry _ = for_each_l use (mk_sig (wait console)); start_event_loop ()`,
      { memory },
    );
    const main = `
      app_config config = config_of(70000);
      config.write = NULL;
      app_start(&config);
      for (int round = 0; round < 200; round++) app_send_console("a", 1);
      report(app_advance(0));
      printf("%d %d\\n", app_memory_peak() > 14000, app_memory_used() < 16000);`;
    expect(await runHost(program, main)).toEqual(lines("[ok]", "1 1"));
  });

  test("is called, has its handles closed, and gets a recording that replays", async () => {
    const program = compile(`
      @extern("kinds.h", "weighted") let weighted : Array Int -> Array Float -> Float
      @extern("kinds.h", "or_nothing") let same : Option String -> Option String
      @extern("tally.h", "struct tally *", "tally_free") type Tally
      @extern("tally.h", "tally_new") let new_tally : Int -> Tally
      @extern("tally.h", "tally_add") let add_to : Tally -> Int -> Int
      @extern("tally.h", "tally_open") let open_tallies : Unit -> Int
      @extern("level") let level : Chan Float
      fun entry _ =
        let kept = new_tally 1 in
        let fun use x = (add_to (new_tally 5) (add_to kept 1), open_tallies (), x) in
        print (list_map same [None, Some("é")], weighted (array_of_list [2, -3]) (array_of_list [0.25, 1e3]));
        console_out_signal_l (map_l use (mk_sig (wait level)));
        console_out_signal (clock 7);
        start_event_loop ()`);
    const definitions = `#include "tally.h"
      bool rizzo_send_count(int64_t count) { return count != 0; }
      void checked(void *context, const char *bytes, size_t size) {
        if (app_advance(1) != APP_BUSY || app_stop() != APP_BUSY) abort();
        to_output(context, bytes, size);
      }`;
    const main = `
      app_config config = config_of(4096);
      config.write = checked;
      config.record = to_error;
      app_start(&config);
      app_send_level(0.1);
      app_advance(10);
      app_send_level(-1e300);
      int before = tally_open();
      app_stop();
      return 10 * before + tally_open();`;
    const args = ["-I", C_FOLDER, join(C_FOLDER, "kinds.c"), join(C_FOLDER, "tally.c"), "-pthread"];
    const run = await runHost(program, main, { recordable: true, args }, definitions);
    const { stdout } = lines(
      '([None, Some("é")], -2999.5)',
      "0",
      "(7, 1, 0.1)",
      "7",
      "(8, 1, -1e+300)",
    );
    expect(run).toMatchObject({ status: 10, stdout });
    const recording = { path: "run.events", text: run.stderr };
    const script = parseScript(recording, undefined, scriptedRows(program.outside));
    expect(await simulate(program, script)).toMatchObject({ status: 0, output: stdout });
  });

  test.runIf(hasTool("c++"))("in C++ links two libraries", () =>
    inScratchFolder((folder) => {
      const objects = ["left", "right"].map((name, index) => {
        const text = `fun entry _ = console_out_signal (map (fun t -> ("${name}", t)) (clock 2)); start_event_loop ()`;
        const source = writeLibrary(folder, name, compile(text, { memory: MODES[index] }));
        cc([...STRICT, "-c", source, "-o", `${source}.o`]);
        return `${source}.o`;
      });
      const host = join(folder, "host.cpp");
      writeFileSync(
        host,
        `#include "left.h"
        #include "right.h"
        #include <stdio.h>
        template <class Config> Config configured() {
          static char memory[2048];
          Config config{};
          config.memory = memory;
          config.memory_size = sizeof memory;
          config.write = [](void *, const char *bytes, size_t size) { fwrite(bytes, 1, size, stdout); };
          return config;
        }
        int main() {
          auto one = configured<left_config>();
          auto other = configured<right_config>();
          left_start(&one);
          right_start(&other);
          return (right_advance(2) != RIGHT_OK) + (left_advance(2) != LEFT_OK);
        }`,
      );
      succeed("c++", [
        "-Wall",
        "-Wextra",
        "-pedantic",
        "-Werror",
        host,
        ...objects,
        "-o",
        `${host}.out`,
      ]);
      expect(succeed(`${host}.out`, [])).toBe(
        '("left", 0)\n("right", 0)\n("right", 2)\n("left", 2)\n',
      );
    }),
  );
});
