/** The names of one pattern. Each is bound once, and by every alternative of a `|` or by none. */
import type { PatternSyntax, Word } from "../../grammar/tree.js";
import type { Shape, Variable } from "./resolved.js";
import type { Scope } from "./scope.js";

export class PatternNames {
  /** The variable of each name, whichever alternative it is met in. */
  private readonly variables = new Map<string, Variable>();
  /** The names that are bound on the way to the present place, in order. */
  private readonly path: string[] = [];
  private readonly bound = new Set<string>();

  constructor(private readonly scope: Scope) {}

  bind(name: Word): Shape {
    const { scope } = this;
    const span = scope.locate(name);
    const isTwice = this.bound.has(name.text);
    if (isTwice) {
      const hint = "give each its own name, and compare them with `==`";
      scope.report(name, `\`${name.text}\` is bound twice in this pattern`, hint);
    }
    this.add(name.text);
    const earlier = this.variables.get(name.text);
    if (earlier !== undefined && !isTwice) {
      scope.mention(name, { kind: "local", id: earlier.id });
      return { kind: "bind", variable: { ...earlier, span }, isRepeat: true, span };
    }
    const variable = scope.globals.newVariable(name.text, span);
    this.variables.set(name.text, variable);
    scope.bind(variable);
    return { kind: "bind", variable, span };
  }

  alternatives(items: readonly PatternSyntax[], resolve: (item: PatternSyntax) => Shape): Shape[] {
    const mark = this.path.length;
    const resolved = items.map((item) => {
      const shape = resolve(item);
      const names = new Set(this.path.splice(mark));
      for (const name of names) this.bound.delete(name);
      return { item, shape, names };
    });
    for (const name of new Set(resolved.flatMap(({ names }) => [...names]))) {
      this.add(name);
      const lacking = resolved.find(({ names }) => !names.has(name));
      if (lacking === undefined) continue;
      this.scope.report(
        lacking.item,
        `this alternative does not bind \`${name}\`, but another does`,
        `both sides of a \`|\` bind the same names; write \`_\` for \`${name}\`, or give each side an arm of its own`,
      );
    }
    return resolved.map(({ shape }) => shape);
  }

  private add(name: string): void {
    this.path.push(name);
    this.bound.add(name);
  }
}
