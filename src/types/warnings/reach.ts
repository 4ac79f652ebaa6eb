/** What code can reach, going by what it mentions. It serves warnings, and decides no meaning. */
import { memo } from "../../support/memo.js";
import { hasEffect, OUTPUTS } from "../../ir/intrinsic-primitives.js";
import { builtinName, partsOf } from "../../resolve/primitives.js";
import type { Definition, Expression, Pattern, Type } from "../typed.js";
import { children, patternBinders } from "../walk.js";

/** A union of the flags below. */
export type Traits = number;

export const EFFECT = 1;
/** Hands a signal to the runtime, which keeps it. */
export const OUTPUT = 2;
export const EVENT_LOOP = 4;
/** Its value waits for a channel. */
export const WAITS = 8;
/** Its value comes from a parameter, which may wait for a channel. */
export const MAY_WAIT = 16;

const OF_VALUE = WAITS | MAY_WAIT;

/** Adds the traits of mutually recursive definitions, which all have those of each. */
export function addGroupTraits(group: readonly Definition[], globals: Map<number, Traits>): void {
  const reach = new Reach(globals);
  let traits = 0;
  for (const { value, markedEffectful } of group) {
    traits |= reach.of(value) | (markedEffectful ? EFFECT : 0);
  }
  for (const { binder } of group) globals.set(binder.id, traits & ~MAY_WAIT);
}

export class Reach {
  private readonly globals: ReadonlyMap<number, Traits>;
  private readonly locals = new Map<number, Traits>();
  private readonly known = new Map<Expression, Traits>();
  private readonly reactiveTypes = new Map<Type, boolean>();

  constructor(globals: ReadonlyMap<number, Traits>) {
    this.globals = globals;
  }

  /** Ask of a whole definition before its parts, so that their locals are known. */
  of(expression: Expression): Traits {
    let traits = this.known.get(expression);
    if (traits !== undefined) return traits;
    traits = this.ofForm(expression);
    if (!this.isReactive(expression.type)) traits &= ~OF_VALUE;
    this.known.set(expression, traits);
    return traits;
  }

  private ofForm(expression: Expression): Traits {
    let traits = 0;
    switch (expression.kind) {
      case "local":
      case "global": {
        const named = expression.kind === "local" ? this.locals : this.globals;
        traits = named.get(expression.id) ?? MAY_WAIT;
        // The effects of any other value took place where it was bound.
        return expression.type.kind === "function" ? traits : traits & OF_VALUE;
      }
      case "let":
        for (const { pattern, value } of expression.bindings) {
          traits |= this.bind(pattern, value) & ~OF_VALUE;
        }
        return traits | this.of(expression.body);
      case "match":
        for (const { pattern } of expression.arms) this.bind(pattern, expression.subject);
        break;
      case "intrinsic":
        traits = intrinsicTraits(expression.name);
        break;
      case "reactive":
        if (expression.form === "wait") traits = WAITS;
        break;
      default:
        break;
    }
    for (const child of children(expression)) traits |= this.of(child);
    return traits;
  }

  private bind(pattern: Pattern, value: Expression): Traits {
    const traits = this.of(value);
    for (const { id } of patternBinders(pattern)) this.locals.set(id, traits);
    return traits;
  }

  private isReactive(type: Type): boolean {
    return memo(this.reactiveTypes, type, () => {
      if (type.kind === "function") return this.isReactive(type.to);
      return isSignalOrLater(type) || partsOf(type).some((part) => this.isReactive(part));
    });
  }
}

export function isSignalOrLater(type: Type): boolean {
  return builtinName(type) === "Signal" || builtinName(type) === "Later";
}

function intrinsicTraits(name: string): Traits {
  if (name === "event_loop") return EFFECT | EVENT_LOOP;
  const registersOutput =
    name === "retain_signal" || name === "output_to_function" || Object.hasOwn(OUTPUTS, name);
  if (registersOutput) return EFFECT | OUTPUT;
  return hasEffect(name) ? EFFECT : 0;
}
