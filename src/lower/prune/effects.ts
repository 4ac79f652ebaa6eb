/** Decides which bindings can reach an effect when they are evaluated. */
import type { Binding, Definition, Expression } from "../../types/typed.js";
import { children } from "../../types/walk.js";
import { hasEffect } from "../../ir/intrinsic-primitives.js";

/** Code that runs as a whole: the value of a binding, or the body of a function. */
interface Region {
  /** The regions that run this one, and so have its effects. */
  readonly runBy: Region[];
}

interface KnownFunction {
  readonly arity: number;
  readonly body: Region;
}

type Application = Extract<Expression, { kind: "apply" }>;

export type EffectTest = (binding: Binding | Definition) => boolean;

export function inferEffects(definitions: readonly Definition[]): EffectTest {
  const graph = new EffectGraph();
  graph.addDefinitions(definitions);
  return graph.solve();
}

function newRegion(...runBy: Region[]): Region {
  return { runBy };
}

class EffectGraph {
  private readonly functions = new Map<number, KnownFunction>();
  private readonly values = new Map<Binding | Definition, Region>();
  private readonly effectful = new Set<Region>();

  addDefinitions(definitions: readonly Definition[]): void {
    // Every function is declared before any body is read, because they come in any order.
    const regions = definitions.map((definition) => this.declare(definition));
    definitions.forEach(({ value, markedEffectful }, index) => {
      if (markedEffectful) this.effectful.add(regions[index]);
      this.visit(value.kind === "lambda" ? value.body : value, regions[index]);
    });
  }

  solve(): EffectTest {
    // Iterating a set reaches what is added on the way, so it is its own work list.
    for (const region of this.effectful) {
      for (const runner of region.runBy) this.effectful.add(runner);
    }
    return (binding) => {
      const region = this.values.get(binding);
      return region !== undefined && this.effectful.has(region);
    };
  }

  private declare(definition: Definition): Region {
    const { binder, value } = definition;
    const region = newRegion();
    if (value.kind === "lambda") {
      this.functions.set(binder.id, { arity: value.params.length, body: region });
    } else {
      this.values.set(definition, region);
    }
    return region;
  }

  private visit(expression: Expression, region: Region): void {
    switch (expression.kind) {
      case "lambda":
      case "delay":
        this.visit(expression.body, newRegion());
        return;
      case "let":
        for (const binding of expression.bindings) this.visitBinding(binding, region);
        this.visit(expression.body, region);
        return;
      case "apply":
        this.visitApplication(expression, region);
        return;
      case "with":
        this.visitWithLoop(expression, region);
        return;
      default:
        if (expression.kind === "intrinsic" && hasEffect(expression.name)) {
          this.effectful.add(region);
        }
        for (const child of children(expression)) this.visit(child, region);
    }
  }

  /** A `fold` applies its function to two values. */
  private visitWithLoop(loop: Extract<Expression, { kind: "with" }>, region: Region): void {
    const folder = loop.operation === "fold" ? loop.args[0] : undefined;
    for (const child of children(loop)) {
      if (child === folder) this.noteCall(this.visitCallee(child, region), 2, region);
      else this.visit(child, region);
    }
  }

  private visitBinding(binding: Binding, enclosing: Region): void {
    const { pattern, value } = binding;
    if (pattern.kind === "bind" && value.kind === "lambda") {
      const body = newRegion();
      this.functions.set(pattern.binder.id, { arity: value.params.length, body });
      this.visit(value.body, body);
    } else {
      const region = newRegion(enclosing);
      this.values.set(binding, region);
      this.visit(value, region);
    }
  }

  /** Gives the function that is left if this is a partial application of a known one. */
  private visitApplication(
    { callee, args }: Application,
    region: Region,
  ): KnownFunction | undefined {
    const known = this.visitCallee(callee, region);
    for (const argument of args) this.visit(argument, region);
    return this.noteCall(known, args.length, region);
  }

  private noteCall(
    known: KnownFunction | undefined,
    count: number,
    region: Region,
  ): KnownFunction | undefined {
    if (known !== undefined && count < known.arity) {
      return { arity: known.arity - count, body: known.body };
    }
    // What a known function returns is unknown, so arguments left over call an unknown function.
    if (known === undefined || count > known.arity) this.effectful.add(region);
    else known.body.runBy.push(region);
    return undefined;
  }

  private visitCallee(callee: Expression, region: Region): KnownFunction | undefined {
    switch (callee.kind) {
      case "local":
      case "global":
        return this.functions.get(callee.id);
      case "lambda": {
        const body = newRegion();
        this.visit(callee.body, body);
        return { arity: callee.params.length, body };
      }
      case "apply":
        return this.visitApplication(callee, region);
      default:
        this.visit(callee, region);
        return undefined;
    }
  }
}
