/** Checks that the IR is well formed: scopes, numbers of operands, and representations. */
import { reprOf } from "../build.js";
import { functionsEscapingIn } from "../analysis/call-graph.js";
import type {
  Atom,
  Block,
  Expr,
  Global,
  IrFunction,
  Label,
  Program,
  Repr,
  Terminator,
  Variable,
} from "../ir.js";
import { type Operand, PRIMITIVES } from "../primitives.js";
import { printAtom } from "../print.js";
import { type Node, blocksInside, functionsByName, operandsOf, variablesBoundBy } from "../walk.js";
import { IrError } from "./error.js";

/** `any` is any value: not a token or a hole. */
type Wanted = Repr | "any";

function wantedFor(operand: Operand): Wanted {
  return operand === "borrowed" || operand === "owned" ? "ref" : operand;
}

function reprsOf(variables: readonly Variable[]): Repr[] {
  return variables.map((variable) => variable.repr);
}

class StructureChecker {
  private readonly inScope = new Set<Atom | Label>();
  private readonly variableIds = new Set<number>();
  private readonly labelIds = new Set<number>();
  private node: Node;

  constructor(
    private readonly fn: IrFunction,
    private readonly functions: ReadonlyMap<string, IrFunction>,
    private readonly globals: ReadonlyMap<string, Global>,
  ) {
    this.node = fn.body.instructions[0] ?? fn.body.end;
  }

  private reject(problem: string): never {
    throw new IrError(this.fn, this.node, problem);
  }

  block(block: Block, params: readonly Variable[] = []): void {
    const bound = [...params];
    this.bind(params);
    for (const instruction of block.instructions) {
      this.enter(instruction);
      if (instruction.kind === "join") this.inside(instruction.label, instruction.body, []);
      else if (instruction.kind === "let") {
        this.expect(instruction.targets, this.resultsOf(instruction.value));
      } else if (instruction.kind === "release") {
        this.expect(
          operandsOf(instruction),
          operandsOf(instruction).map(() => "ref"),
        );
      } else this.expect([instruction.variable], [instruction.kind === "free" ? "token" : "ref"]);
      this.bind(variablesBoundBy(instruction));
      bound.push(...variablesBoundBy(instruction));
    }
    this.enter(block.end);
    this.terminator(block.end);
    for (const variable of bound) this.inScope.delete(variable);
  }

  private inside(label: Label, body: Block, params: readonly Variable[]): void {
    if (this.labelIds.has(label.id)) this.reject(`label @${label.id} is defined twice`);
    this.labelIds.add(label.id);
    this.inScope.add(label);
    this.block(body, params);
    this.inScope.delete(label);
  }

  private bind(variables: readonly Variable[]): void {
    for (const variable of variables) {
      if (this.variableIds.has(variable.id)) this.reject(`${printAtom(variable)} is bound twice`);
      this.variableIds.add(variable.id);
      this.inScope.add(variable);
    }
  }

  private enter(node: Node): void {
    this.node = node;
    for (const atom of operandsOf(node)) {
      if (atom.kind === "variable" && !this.inScope.has(atom)) {
        this.reject(`${printAtom(atom)} is not in scope`);
      }
    }
    for (const name of functionsEscapingIn(node)) {
      const { borrowed, results } = this.callee(name);
      if (borrowed.includes(true)) {
        this.reject(`${name} borrows a parameter, so it can only be called directly`);
      }
      if (results.length !== 1) {
        this.reject(`${name} has several results, so it can only be called directly`);
      }
    }
  }

  private callee(name: string): IrFunction {
    return this.functions.get(name) ?? this.reject(`there is no function ${name}`);
  }

  private expect(atoms: readonly Atom[], wanted: readonly Wanted[]): void {
    if (atoms.length !== wanted.length) {
      this.reject(`there are ${atoms.length} values where ${wanted.length} belong`);
    }
    atoms.forEach((atom, index) => {
      const repr = reprOf(atom);
      const fits =
        wanted[index] === "any" ? repr !== "token" && repr !== "hole" : repr === wanted[index];
      if (!fits) this.reject(`${printAtom(atom)} is ${repr}, where ${wanted[index]} belongs`);
    });
  }

  private called(name: string, args: readonly Atom[]): readonly Repr[] {
    const callee = this.callee(name);
    this.expect(args, reprsOf(callee.params));
    return callee.results;
  }

  private applied(closure: Atom, args: readonly Atom[]): void {
    if (args.length === 0) this.reject("a closure is applied to nothing");
    this.expect([closure, ...args], ["ref", ...args.map((): Wanted => "any")]);
  }

  private resultsOf(expr: Expr): readonly Wanted[] {
    switch (expr.kind) {
      case "call":
        return this.called(expr.callee, expr.args);
      case "apply":
        this.applied(expr.closure, expr.args);
        return ["any"];
      case "pap":
        this.expect(
          expr.args,
          reprsOf(this.callee(expr.callee).params)
            .slice(0, -1)
            .slice(0, expr.args.length || 1),
        );
        return ["ref"];
      case "primitive":
        this.expect(expr.args, PRIMITIVES[expr.name].operands.map(wantedFor));
        return [PRIMITIVES[expr.name].result];
      case "construct":
        this.expect(expr.args, expr.shape.fields);
        return ["ref"];
      case "reuse":
        this.expect([expr.token, ...expr.args], ["token", ...expr.shape.fields]);
        return ["ref"];
      case "project":
        this.expect([expr.cell], ["ref"]);
        return [
          expr.shape.fields[expr.index] ?? this.reject(`${expr.shape.name} has no such field`),
        ];
      case "global":
        return [
          this.globals.get(expr.name)?.repr ?? this.reject(`there is no global ${expr.name}`),
        ];
      case "reset":
        this.expect([expr.cell], ["ref"]);
        return ["token"];
      case "holeOpen":
        return ["hole"];
      case "holeLink":
        this.expect([expr.hole, expr.cell], ["hole", "ref"]);
        return ["hole"];
      case "holeClose":
        this.expect([expr.hole, expr.value], ["hole", "ref"]);
        return ["ref"];
    }
  }

  private terminator(end: Terminator): void {
    switch (end.kind) {
      case "return":
        return this.expect(end.values, this.fn.results);
      case "tailCall": {
        const results = this.called(end.callee, end.args);
        if (results.join() !== this.fn.results.join()) {
          this.reject(`${end.callee} has other results`);
        }
        if (results.length !== 1 && end.callee !== this.fn.name) {
          this.reject("several results cannot be passed on");
        }
        return;
      }
      case "tailApply":
        return this.applied(end.closure, end.args);
      case "jump":
        if (!this.inScope.has(end.label)) this.reject(`label @${end.label.id} is not in scope`);
        return this.expect(end.args, reprsOf(end.label.params));
      case "loop":
        this.expect(end.args, reprsOf(end.label.params));
        return this.inside(end.label, end.body, end.label.params);
      case "case":
        if (!end.fallback && end.arms.length < end.family.length) {
          this.reject("a constructor has no arm");
        }
        this.expect([end.subject], ["ref"]);
        return blocksInside(end).forEach((branch) => this.block(branch));
      case "switch":
        this.expect([end.subject], ["int"]);
        return blocksInside(end).forEach((branch) => this.block(branch));
      case "fail":
        return;
    }
  }
}

export function checkStructure(program: Program): void {
  const params = new Set<Variable>();
  for (const fn of program.functions) {
    if (fn.params.some((param) => params.has(param))) {
      throw new IrError(fn, fn.body.end, "a parameter belongs to another function too");
    }
    fn.params.forEach((param) => params.add(param));
  }
  const functions = functionsByName(program.functions);
  const globals = new Map(program.globals.map((global) => [global.name, global]));
  for (const fn of program.functions) {
    new StructureChecker(fn, functions, globals).block(fn.body, fn.params);
  }
}
