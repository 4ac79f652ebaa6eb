import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CompileError } from "../../src/support/diagnostics/diagnostic.js";
import { HELLO, scratchFolder } from "../../verify/testing/scratch-folder.js";
import { compile } from "../testing.js";
import { settleConditions } from "./conditions.js";
import { emitLibrary } from "./index.js";

function libraryOf(text: string, level: 0 | 2 = 2) {
  return emitLibrary(compile(text, level), { prefix: "app", headerName: "app.h", folder: "." });
}

function refusalOf(text: string, level: 0 | 2) {
  try {
    libraryOf(text, level);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return `${error.diagnostic.span.line}: ${error.message}`;
  }
  return "accepted";
}

test("only what the program uses is written", () => {
  const parts = [
    "rz_platform_format_float",
    "rz_platform_find",
    "rz_array_alloc",
    "rzw_record_start",
    "app_send_console",
  ];
  const partsOf = (text: string) => {
    const { source } = libraryOf(text);
    return parts.filter((name) => source.includes(`${name}(`));
  };
  expect(partsOf(HELLO)).toEqual([]);
  expect(partsOf("fun entry _ = print (float_of_int (random_int 9))")).toEqual([parts[0]]);
  expect(partsOf("fun entry _ = print (array_make [random_int 9] 1)")).toEqual([parts[2]]);
  const search = 'for_each_l (fun s -> print (string_contains s "ab")) (mk_sig (wait console))';
  expect(partsOf(`fun entry _ = ${search}`)).toEqual([parts[1], parts[4]]);
});

test("a program's text is not taken for the runtime's", () => {
  const text = String.raw`app_start APP_OK /* } \n#if RZ_TRACE`;
  const { source } = emitLibrary(compile(`fun entry _ = write "${text}"`, 2), {
    prefix: "other",
    headerName: "other.h",
    folder: ".",
  });
  expect(source).toContain(`"${text}"`);
});

test("conditions are settled only where the build decides them", () => {
  const settings = new Map([
    ["ON", true],
    ["OFF", false],
  ]);
  const text =
    "#if OFF || !ON\na\n#else\n#if ON && defined(X)\nb\n#elif Y\n#endif\n#endif\n#if X && OFF\nc\n#endif";
  expect(settleConditions(text, settings)).toBe("#if ON && defined(X)\nb\n#elif Y\n#endif");
});

describe.each([0, 2] as const)("at -O%i", (level) => {
  test.each([
    ["fun entry _ =\n start_event_loop ();\n print 1", /^3: .* code after `start_event_loop/],
    [
      "fun run _ = start_event_loop ()\nfun entry _ =\n (if random_int 2 == 0 then run () else ());\n print 1",
      /^4: .* code after/,
    ],
    [
      "fun entry _ =\n loop n = random_int 3 in if n == 0 then break () else (start_event_loop (); next (n - 1))",
      /^2: .* code after/,
    ],
    [
      "let early = start_event_loop ()\nfun entry _ = print 1",
      /^1: .* from a closure or a top-level value/,
    ],
    ["fun entry _ =\n print (now ())", /^2: this needs .* the date, which a library does not have/],
    ['fun entry _ =\n port_out_signal 7000 (const "a")', /^2: this needs sockets/],
    ["fun entry _ =\n let s = clock 1 in start_event_loop (); head s", /^accepted/],
    ["fun entry _ =\n if random_int 2 == 0 then start_event_loop () else print 1", /^accepted/],
  ])("%j", (text, expected) => {
    expect(refusalOf(text, level)).toMatch(expected);
  });
});

test("the command writes both files, and replaces only its own", async () => {
  const folder = scratchFolder({ "hello.rizz": HELLO, "hello.h": "int mine;\n" });
  expect(await folder.rizzo("build hello.rizz --library -o out/my-app")).toMatchObject({
    exitCode: 0,
  });
  expect(folder.read("out/my-app.h")).toContain("my_app_status my_app_start(");
  expect(folder.read("out/my-app.c")).toContain('#include "my-app.h"');

  expect((await folder.rizzo("build hello.rizz --library")).stderr).toContain(
    "hello.h was not written by",
  );
  expect(folder.read("hello.h")).toBe("int mine;\n");
  expect(existsSync(join(folder.path, "hello.c"))).toBe(false);
});
