import { expect, test } from "vitest";
import { typedProgram } from "../types/testing.js";
import { loweringErrors } from "./limits.js";

const errorsOf = (value: string) =>
  loweringErrors(typedProgram(`fun entry _ =\n  send (new_channel ()) ${value}`));

test.each(["(const 1)", "[add 1]", "(Some(wait console), 2)"])("%s cannot be sent", (value) => {
  const message = expect.stringContaining("cannot be sent, since it may hold a signal");
  expect(errorsOf(value)).toMatchObject([{ message, span: { line: 2 } }]);
});

test("data and channels can be sent", () => {
  expect(errorsOf('(Some(console), ["text"], 1.5)')).toEqual([]);
});
