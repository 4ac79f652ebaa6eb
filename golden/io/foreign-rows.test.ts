import { expect, test } from "vitest";
import { parseScript } from "../../src/events/script.js";
import { printProgram } from "../../src/ir/print.js";
import { loadIr } from "../../src/ir/text/load.js";
import { compileText, simulate } from "../../verify/testing/runs.js";

test("printed IR holds a row that the library does not declare, and a script answers it", async () => {
  const printed = printProgram(compileText("fun entry _ = print (now ())", 2));
  const text = printed
    .replace("call now ", "call call__i_uptime ")
    .replaceAll("call_now", "call__i_uptime");
  const program = loadIr({ path: "own.rcir", text });
  expect(program.outside.calls.at(-1)).toMatchObject({ name: "uptime", feature: "foreign" });
  expect(printProgram(program)).toBe(text);
  const script = parseScript({ path: "own.events", text: "call uptime -> int 42\n" });
  expect((await simulate(program, script)).output).toBe("42\n");
});
