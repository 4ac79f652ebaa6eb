/**
 * With-loop folding, after Scholz. An array of scalars that one with-loop makes and only one other
 * reads is never made. The calls that hide either loop are written out, if that lets them fold.
 */
import { isBuiltin } from "../../resolve/primitives.js";
import type { Binding, Expression } from "../../types/typed.js";
import type { WithLoop } from "../arrays/parts.js";
import { typeArgument } from "../layouts.js";
import type { MonoProgram } from "../mono/monomorphise.js";
import { Elements } from "./elements.js";
import { FoldedArray } from "./folded-array.js";
import { type Form, Helpers, MAX_DEPTH, changeChildren, letIn } from "./helpers.js";
import { hasOneReader } from "./readers.js";

/** A with-loop, and a way to put other code where it stands in the expression that it ends. */
interface Producer {
  readonly loop: WithLoop;
  readonly around: (code: Expression) => Expression;
}

function isScalarArray({ type }: Expression): boolean {
  return isBuiltin(type, "Array") && isBuiltin(typeArgument(type), "Int", "Float", "Bool");
}

class Folder {
  private readonly elements: Elements;

  constructor(private readonly helpers: Helpers) {
    this.elements = new Elements(helpers);
  }

  visit(expression: Expression): Expression {
    const folded = expression.kind === "let" ? this.inLet(expression) : this.inCall(expression);
    if (folded && this.helpers.affords(expression, folded)) return this.visit(folded);
    return changeChildren(expression, (child) => this.visit(child));
  }

  private producerIn(value: Expression, depth = 0): Producer | undefined {
    if (!isScalarArray(value)) return undefined;
    if (value.kind === "with") {
      const makesArray = value.operation === "genarray" || value.operation === "modarray";
      const canWait = makesArray && value.parts.every(({ body }) => this.elements.canWait(body));
      return canWait ? { loop: value, around: (code) => code } : undefined;
    }
    if (value.kind === "let") {
      const inner = this.producerIn(value.body, depth);
      return inner && { ...inner, around: (code) => letIn(value.bindings, inner.around(code)) };
    }
    if (value.kind === "match" && value.arms.length === 1) {
      const [arm] = value.arms;
      const inner = this.producerIn(arm.body, depth);
      const around = (code: Expression): Expression => {
        return { ...value, arms: [{ ...arm, body: inner!.around(code) }], type: code.type };
      };
      return inner && { ...inner, around };
    }
    const body = depth < MAX_DEPTH ? this.helpers.writtenOut(value) : undefined;
    return body && this.producerIn(body, depth + 1);
  }

  private inCall(call: Expression): Expression | undefined {
    if (call.kind !== "apply" || !call.args.some((arg) => this.producerIn(arg))) return undefined;
    const body = this.helpers.writtenOut(call);
    return body?.kind === "let" ? this.inLet(body) : undefined;
  }

  /** The last array first, so that the reader of a chain takes in one loop after another. */
  private inLet({ bindings, body }: Form<"let">): Expression | undefined {
    for (let index = bindings.length - 1; index >= 0; index--) {
      const scope = (): Expression => letIn(bindings.slice(index + 1), body);
      const folded = this.fold(bindings[index], scope);
      if (folded) return letIn(bindings.slice(0, index), folded);
    }
    return undefined;
  }

  private fold({ pattern, value }: Binding, scopeOf: () => Expression): Expression | undefined {
    const producer = pattern.kind === "bind" && !this.helpers.isSpent && this.producerIn(value);
    if (!producer) return undefined;
    const { id } = pattern.binder;
    const scope = this.helpers.withUsesShown(scopeOf(), id);
    if (!hasOneReader(scope, id)) return undefined;
    const array = new FoldedArray(producer.loop, this.helpers, this.elements);
    return producer.around(letIn(array.bindings, array.replaceUses(scope, id)));
  }
}

export function foldWithLoops(program: MonoProgram): MonoProgram {
  return Helpers.rewrite(program, (helpers) => {
    const folder = new Folder(helpers);
    return (value) => folder.visit(value);
  });
}
