import { expect, test } from "vitest";
import { typedProgram } from "./testing.js";
import { children, freeLocals, ownBinders } from "./walk.js";

/** The parameters of a function of `a`, `b` and `c`, and its body. */
function parts(body: string) {
  const source = `fun f a b c = ${body}\nfun entry _ = 0`;
  const value = typedProgram(source).definitions.find(({ binder }) => binder.name === "f")?.value;
  if (value?.kind !== "lambda") throw new Error("f is not a function");
  return { source, params: ownBinders(value), body: value.body };
}

test.each([
  ["(c, a, c)", ["c", "a"]],
  ["let a = b in a", ["b"]],
  ["match a with | Some(b) -> b | None -> c", ["a", "c"]],
  ["[fun a -> delay (a, b)]", ["b"]],
  ["let fun go n = if n == c then 0 else go n in go", ["c"]],
  ["loop i = a in if i == 0 then break b else next (i - 1)", ["a", "b"]],
])("the free locals of %s", (text, names) => {
  const { params, body } = parts(text);
  const free = freeLocals(body).map((id) => params.find((param) => param.id === id)?.name);
  expect(free).toEqual(names);
});

test("children come in source order", () => {
  const { source, body } = parts("if a then b else c");
  const texts = children(body).map(({ span }) => source.slice(span.start, span.end));
  expect(texts).toEqual(["a", "b", "c"]);
});
