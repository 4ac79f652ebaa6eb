import { expect, test } from "vitest";
import { printProgram } from "../../src/ir/print.js";
import { compileProgram } from "../../src/pipeline.js";
import { standardLibrary, typedProgram } from "../../src/types/testing.js";
import { decodeLibrary, encodeLibrary } from "./stored-library.js";

const stored = decodeLibrary(Buffer.from(encodeLibrary(standardLibrary())));
const text = "fun entry _ = console_out_signal (const (list_sort [2, 1]))";
const { program } = stored.check([{ path: "test.rizz", text }], { needsEntry: true });

test("the whole library reads back as it was", () => {
  expect(stored.whole()).toEqual(standardLibrary());
});

test("a program gets the functions that it can reach, and no others", () => {
  const names = program!.definitions.map(({ binder }) => binder.name);
  expect(names).toEqual(expect.arrayContaining(["list_sort", "list_sort_with", "list_length"]));
  expect(names).not.toContain("list_sort_by");
});

test("it compiles to the same IR as with the whole library", () => {
  const [partly, wholly] = [program!, typedProgram(text)].map((typed) =>
    printProgram(compileProgram(typed, { level: 2 }), () => true),
  );
  expect(partly).toBe(wholly);
});
