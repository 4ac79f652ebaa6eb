/** The code that closures point at: see `runtime-c/values/closure.h`. */
import { valueReprOf } from "../../src/ir/build.js";
import type { ValueRepr } from "../../src/ir/ir.js";
import type { Callee } from "./callees.js";
import type { StaticData } from "./data.js";
import { captureSlotsOf, headerInfo, reprLetters } from "./layout.js";
import { C_TYPES, call, field, fromWord, textLiteral, toWord } from "./syntax.js";
import type { Writer } from "./writer.js";

/** The most arguments that the runtime passes to a closure in registers. */
export const LONGEST_ENTRY = 4;

export interface ClosureCode {
  readonly name: string;
  /** The header of a closure with this code. */
  readonly info: string;
}

export class Closures {
  private readonly codes = new Map<string, ClosureCode>();
  private readonly called = new Set<Callee>();
  private readonly out: Writer;

  constructor(private readonly data: StaticData) {
    this.out = data.definitions;
  }

  code(callee: Callee, captures: number): ClosureCode {
    const name = `code${captures}_${callee.name}`;
    const code = this.codes.get(name) ?? this.define(name, callee, captures);
    this.codes.set(name, code);
    return code;
  }

  private define(name: string, callee: Callee, captures: number): ClosureCode {
    const params = callee.fn.params.map(valueReprOf);
    const captured = params.slice(0, captures);
    const missing = params.slice(captures);
    const hasEntry = missing.length <= LONGEST_ENTRY;
    const info = headerInfo(hasEntry ? missing.length : 0, ["ref", ...captured]);
    const entry = hasEntry ? `(rz_entry *)${this.entry(callee, captured, missing)}` : "NULL";
    const shape = `{${info}, "closure", ${textLiteral(callee.fn.name)}, ${reprLetters(params)}}`;
    const members = [entry, this.caller(callee, params), params.length, callee.bounces, shape];
    this.data.define("const rz_code", name, `{${members.join(", ")}}`);
    return { name, info };
  }

  /** Cold, so that the C compiler does not spend time on a second copy of the function in it. */
  private caller(callee: Callee, params: readonly ValueRepr[]): string {
    const name = `call_${callee.name}`;
    if (!this.called.has(callee)) {
      this.called.add(callee);
      const args = params.map((repr, index) => fromWord(`args[${index}]`, repr));
      this.out.braces(`RZ_COLD static rz_word ${name}(const rz_word *args)`, () => {
        this.out.line(`return ${resultOf(callee, args)};`);
      });
    }
    return name;
  }

  private entry(callee: Callee, captured: ValueRepr[], missing: ValueRepr[]): string {
    const name = `entry${captured.length}_${callee.name}`;
    const params = ["rz_ref closure", ...missing.map((_, index) => `rz_word arg${index}`)];
    const held = captured.map((_, index) => `held${index}`);
    const args = missing.map((repr, index) => fromWord(`arg${index}`, repr));
    this.out.braces(`static int64_t ${call(name, params)}`, () => {
      this.open(captured, held);
      this.out.line(`return ${fromWord(resultOf(callee, [...held, ...args]), "int")};`);
    });
    return name;
  }

  private open(captured: readonly ValueRepr[], held: readonly string[]): void {
    const dropShared = "rz_dec_shared(closure);";
    if (captured.length === 0) return this.out.line(dropShared);
    const slots = captureSlotsOf(captured);
    captured.forEach((repr, index) => {
      this.out.line(`${C_TYPES[repr]} ${held[index]} = ${field("closure", slots[index], repr)};`);
    });
    const refs = held.filter((_, index) => captured[index] === "ref");
    this.out.ifElse(
      "RZ_IS_UNIQUE(closure)",
      [`rz_discard(closure, ${captured.length + 1});`],
      [...refs.map((ref) => `rz_inc(${ref});`), dropShared],
    );
  }
}

/** As a word, which may mean nothing if the function leaves a call pending. */
function resultOf(callee: Callee, args: readonly string[]): string {
  return toWord(call(callee.bodyName, args), callee.fn.results[0]);
}
