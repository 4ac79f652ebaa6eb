import { describe, expect, test } from "vitest";
import { counted } from "../../verify/testing/counting.js";
import { printStage } from "../pipeline.js";
import { typedProgram } from "../types/testing.js";

/** The printed IR, without the numbers of its variables. */
function ir(source, stage, level = 0) {
  return printStage(typedProgram(source), { level, check: true }, stage, false).replace(
    /\.\d+/g,
    "",
  );
}

const GLUE = "fun glue xs ys = match xs with | [] -> ys | x :: rest -> x :: glue rest ys";
const SCALE = "fun scale k (x :: xs) = (k * x) :: (scale k |> xs)";

describe("reset and reuse", () => {
  test("a matched cell is reset where it dies, before the recursive call", () => {
    expect(ir(GLUE, "reset-reuse")).toMatch(/reset Cons xs\n.*call glue.*\n.*reuse token in Cons/);
  });

  test("there is no reset without a constructor of that size", () => {
    expect(
      ir("fun first xs = match xs with | [] -> None | x :: _ -> Some(x)", "reset-reuse"),
    ).not.toContain("reset");
  });

  test("a branch that does not use the token frees it", () => {
    const source =
      "fun keep xs = match xs with | [] -> [] | x :: rest -> if x > 0 then x :: keep rest else keep rest";
    expect(ir(source, "inc-dec")).toMatch(/free token\n\s*tail call keep/);
  });

  test("a signal that its own tail still needs is reset in vain at -O0, and not at -O2", () => {
    expect(ir(SCALE, "inc-dec")).toMatch(/inc arg\n.*ctor tail \(arg\)\n.*reset signal arg/);
    const used = `${SCALE}\nfun entry _ = console_out_signal (scale 2 (clock 5))`;
    expect(ir(used, "known-unique", 2)).not.toContain("reset");
  });
});

describe("borrowing", () => {
  test("a parameter that is reset is owned, and one that is only stored is not", () => {
    expect(ir(GLUE, "borrow")).toContain("fun glue (xs, borrowed ys)");
  });

  test("a parameter that is only read is borrowed, and nothing is counted", () => {
    const text = ir(
      "fun total xs = match xs with | [] -> 0 | x :: rest -> x + total rest",
      "inc-dec",
    );
    expect(text).toContain("fun total (borrowed xs)");
    expect(text).not.toMatch(/^\s*(inc|dec) /m);
  });

  test.each([0, 2])("a tail call that may recur owns what it is given, at -O%i", async (level) => {
    const source = `fun ping n xs = if n == 0 then list_length xs else pong (n - 1) [n]
      fun pong n xs = if list_is_empty xs then 0 else ping n [n, n]
      fun entry _ = say (ping 1000 [])`;
    const { output, peakLive } = await counted(source, [], { level });
    expect(output).toBe("2\n");
    expect(peakLive).toBeLessThan(5);
  });
});

test("scalars are never counted", () => {
  const source = `type Side = Port | Starboard
    fun turn side n = if side == Port && n > 0 then turn Starboard (n - 1) else (if n < 0 then 1.5 else 2.5)`;
  expect(ir(source, "inc-dec")).not.toMatch(/^\s*(inc|dec) /m);
});
