/** Drops the local bindings that nothing uses, and notes which globals the rest still names. */
import type { Binding, DataType, Expression, Pattern } from "../../types/typed.js";
import { mapChildren, patternBinders, subpatterns } from "../../types/walk.js";
import type { EffectTest } from "./effects.js";

type Let = Extract<Expression, { kind: "let" }>;

export class BindingPruner {
  /** The globals named by the code kept so far. */
  readonly usedGlobals = new Set<number>();
  private readonly usedLocals = new Set<number>();
  private readonly hasEffect: EffectTest;
  private readonly typesWithOneConstructor: ReadonlySet<number>;

  constructor(dataTypes: readonly DataType[], hasEffect: EffectTest) {
    this.hasEffect = hasEffect;
    this.typesWithOneConstructor = new Set(
      dataTypes.filter((type) => type.constructors.length === 1).map((type) => type.symbol.id),
    );
  }

  prune(expression: Expression): Expression {
    if (expression.kind === "let") return this.pruneLet(expression);
    if (expression.kind === "local") this.usedLocals.add(expression.id);
    if (expression.kind === "global") this.usedGlobals.add(expression.id);
    return mapChildren(expression, (child) => this.prune(child));
  }

  /** Works backwards, so that a use inside a dropped binding is never seen. */
  private pruneLet(expression: Let): Expression {
    const body = this.prune(expression.body);
    const kept: Binding[] = [];
    for (const binding of expression.bindings.toReversed()) {
      if (this.isNeeded(binding)) kept.push({ ...binding, value: this.prune(binding.value) });
    }
    return kept.length === 0 ? body : { ...expression, bindings: kept.reverse(), body };
  }

  private isNeeded(binding: Binding): boolean {
    return (
      this.hasEffect(binding) ||
      this.canFail(binding.pattern) ||
      patternBinders(binding.pattern).some((binder) => this.usedLocals.has(binder.id))
    );
  }

  private canFail(pattern: Pattern): boolean {
    return this.testsValue(pattern) || subpatterns(pattern).some((part) => this.canFail(part));
  }

  private testsValue(pattern: Pattern): boolean {
    switch (pattern.kind) {
      case "wildcard":
      case "bind":
      case "pair":
      case "signal":
      case "or":
        return false;
      case "list":
      case "string":
        return true;
      case "literal":
        return pattern.literal.kind !== "unit";
      case "constructor":
        return !(
          pattern.type.kind === "constructed" &&
          this.typesWithOneConstructor.has(pattern.type.symbol.id)
        );
    }
  }
}
