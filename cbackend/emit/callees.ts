/** The C names and signatures of the program's functions, and the trampoline's part in them. */
import {
  escapingFunctions,
  recursionGroupsOf,
  surveyOf,
} from "../../src/ir/analysis/call-graph.js";
import type { IrFunction, Program } from "../../src/ir/ir.js";
import { TailCalls } from "../../src/ir/analysis/tail-calls.js";
import {
  C_TYPES,
  call,
  declaration,
  fromWord,
  identifier,
  toWord,
  variableName,
} from "./syntax.js";
import type { Writer } from "./writer.js";

export interface Callee {
  readonly fn: IrFunction;
  /** Gives a true result. */
  readonly name: string;
  /** Holds the code. It is another function only if it may leave a call pending. */
  readonly bodyName: string;
  readonly resultType: string;
  readonly bounces: boolean;
}

export class Callees {
  readonly tailCalls: TailCalls;
  private readonly byName = new Map<string, Callee>();
  private readonly postponed = new Set<Callee>();
  private readonly groups = new Map<string, readonly string[]>();
  private readonly escaping: ReadonlySet<string>;

  constructor(program: Program) {
    this.escaping = escapingFunctions(program);
    this.tailCalls = new TailCalls(program);
    for (const group of recursionGroupsOf(program)) {
      for (const name of group) this.groups.set(name, group);
    }
    program.functions.forEach((fn, index) => {
      const name = identifier("f", index, fn.name);
      const bounces = this.tailCalls.recursThroughOthers(fn.name);
      const bodyName = bounces ? `bouncing_${name}` : name;
      const resultType = fn.results.length === 1 ? C_TYPES[fn.results[0]] : `results_${name}`;
      this.byName.set(fn.name, { fn, name, bodyName, resultType, bounces });
    });
  }

  get(name: string): Callee {
    const callee = this.byName.get(name);
    if (callee === undefined) throw new Error(`the program has no function ${name}`);
    return callee;
  }

  /** Whether the callee may call the caller again. */
  shareRecursion(caller: string, callee: string): boolean {
    return this.groups.get(caller) === this.groups.get(callee);
  }

  /** Every cycle of calls that keeps its frames passes through such a function. */
  mayRecur(fn: IrFunction): boolean {
    const { callees, tailCallees } = surveyOf(fn);
    const ownCalls = (names: readonly string[]): number =>
      names.filter((name) => name === fn.name).length;
    const isInGroup = this.groups.get(fn.name)!.length > 1;
    return isInGroup || this.escaping.has(fn.name) || ownCalls(callees) > ownCalls(tailCallees);
  }

  /** The function that leaves the call to the trampoline, if the stack has no room for it. */
  postponer(callee: Callee): string {
    this.postponed.add(callee);
    return `postpone_${callee.name}`;
  }

  writeDeclarations(out: Writer, linkage: string): void {
    for (const callee of this.byName.values()) {
      const { results } = callee.fn;
      if (results.length !== 1) {
        const members = results.map((repr, index) => `${C_TYPES[repr]} value${index};`);
        out.line(`typedef struct { ${members.join(" ")} } ${callee.resultType};`);
      }
      out.line(`${linkage}${signature(callee, callee.bodyName)};`);
      if (callee.bounces) writeSettler(out, callee);
    }
    for (const callee of this.postponed) writePostponer(out, callee);
  }
}

export function signature({ fn, resultType }: Callee, name: string): string {
  const params = fn.params.length === 0 ? ["void"] : fn.params.map(declaration);
  return `${resultType} ${call(name, params)}`;
}

function writeSettler(out: Writer, callee: Callee): void {
  const [repr] = callee.fn.results;
  const result = toWord(call(callee.bodyName, callee.fn.params.map(variableName)), repr);
  out.braces(`static inline ${signature(callee, callee.name)}`, () => {
    out.line(`return ${fromWord(`rz_settle(${result})`, repr)};`);
  });
}

function writePostponer(out: Writer, callee: Callee): void {
  const { params, results } = callee.fn;
  const stored = params.map((_, index) => `pending${index}_${callee.name}`);
  params.forEach((param, index) => out.line(`static ${C_TYPES[param.repr]} ${stored[index]};`));
  out.braces(`static inline rz_word resume_${callee.name}(void)`, () => {
    out.line(`return ${toWord(call(callee.bodyName, stored), results[0])};`);
  });
  out.braces(`static inline ${signature(callee, `postpone_${callee.name}`)}`, () => {
    const direct = call(callee.bodyName, params.map(variableName));
    out.line(`if (RZ_HAS_ROOM_FOR_TAIL_CALL()) return ${direct};`);
    params.forEach((param, index) => out.line(`${stored[index]} = ${variableName(param)};`));
    out.line(`rz_pending_call = resume_${callee.name};`);
    out.line("return 0;");
  });
}
