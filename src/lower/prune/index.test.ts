import { describe, expect, test } from "vitest";
import { isUsers } from "../../support/symbols.js";
import { typedProgram } from "../../types/testing.js";
import type { Expression } from "../../types/typed.js";
import { patternBinders } from "../../types/walk.js";
import { pruneProgram } from "./index.js";

const SAY = "fun say x = console_out_signal (const x)\n";

function definition(source: string, name: string): Expression {
  const found = pruneProgram(typedProgram(source)).definitions.find((d) => d.binder.name === name);
  if (found === undefined) throw new Error(`${name} was dropped`);
  return found.value;
}

/** The names that are still bound at the top of `entry`. */
function keptLocals(body: string, before = ""): string[] {
  const entry = definition(`${SAY}${before}\nfun entry _ = ${body}`, "entry");
  if (entry.kind !== "lambda" || entry.body.kind !== "let") return [];
  return entry.body.bindings.flatMap(({ pattern }) => patternBinders(pattern).map((b) => b.name));
}

function keptGlobals(source: string, withMain = true): string[] {
  const typed = typedProgram(source);
  return pruneProgram(withMain ? typed : { ...typed, main: undefined })
    .definitions.filter(isUsers)
    .map(({ binder }) => binder.name);
}

describe("an unused binding", () => {
  const before = `
    fun two a b = say (a, b)
    fun make n = let m = n + 1 in fun k -> k + m
    fun ping n = if n == 0 then say 0 else pong (n - 1)
    fun pong n = ping n
    fun spin n = if n == 0 then 0 else spin (n - 1)
    @effectful fun marked n = n + 1`;

  test.each([
    "1 / 0",
    "list_head []",
    "clock 0",
    "two 1",
    "make 1",
    "spin 3",
    "Both 1 2",
    "fun n -> say n",
    "delay (say 1)",
    "say |> wait console",
    "(let helper = fun n -> say n in 1)",
    "(let fun helper n = n + 1 in helper 1)",
  ])("is dropped: %s", (value) => {
    expect(keptLocals(`let x = ${value} in 0`, before)).toEqual([]);
  });

  test.each([
    "say 1",
    "two 1 2",
    "(two 1) 2",
    "make 1 2",
    "pong 3",
    "marked 1",
    "list_map (add 1) [1]",
    "random_int 3",
    "port_input 7070",
    "quit_at never",
    "hide_cursor ()",
    "start_event_loop ()",
    "console_out_signal_l never",
    "(let _ = say 1 in 1)",
    "(let fun helper n = say n in helper 1)",
    "(if false then say 1 else ())",
  ])("is kept: %s", (value) => {
    expect(keptLocals(`let x = ${value} in 0`, before)).toEqual(["x"]);
  });

  test("takes with it what only it used", () => {
    expect(keptLocals("let a = 1 in let b = 2 in let c = a + b in b")).toEqual(["b"]);
  });

  test("is dropped even if it calls itself", () => {
    expect(keptLocals("let fun again n = again n in 0")).toEqual([]);
  });

  test("is kept if its pattern can fail", () => {
    const body = "let (a, Box(b)) = (1, Box(2)) in let (c, Some(d)) = (1, None) in 0";
    expect(keptLocals(body, "type Box = Box(Int)")).toEqual(["c", "d"]);
  });
});

test.each([
  ["fun f a _ = fun b -> fun c -> a + b + c", 4],
  ["fun f (a, b) = fun c -> a + b + c", 1],
  ["fun f a = let unused = 1 in fun b -> a + b", 1],
])("%s takes %i parameters", (source, arity) => {
  const value = definition(`${source}\nfun entry _ = f`, "f");
  expect(value.kind === "lambda" && value.params.length).toBe(arity);
});

describe("definitions", () => {
  const source = `${SAY}
    let second = say first
    let first = 1
    let idle = 1 / 0
    fun unreached n = say n
    fun only_in_dropped n = n
    fun entry _ = let _ = only_in_dropped 1 in 0`;

  test("are kept if main or an effectful value needs them, in initialisation order", () => {
    const kept = keptGlobals(source);
    expect(kept.toSorted()).toEqual(["entry", "first", "say", "second"]);
    expect(kept.indexOf("first")).toBeLessThan(kept.indexOf("second"));
  });

  test("are all kept without a main", () => {
    expect(keptGlobals(source, false)).toHaveLength(7);
  });

  test("pass an effect along a long chain of calls", () => {
    const chain = Array.from({ length: 2000 }, (_, n) => `fun f${n} x = f${n + 1} x`).join("\n");
    expect(keptLocals("let x = f0 1 in 0", `${chain}\nfun f2000 x = say x`)).toEqual(["x"]);
  });
});
