/** How a constructor takes its fields, which is the same in patterns and in expressions. */
import type { PatternSyntax, Range, Syntax, Word } from "../../grammar/tree.js";
import { counted } from "../support/diagnostics/wording.js";
import type { ConstructorEntry } from "./names.js";
import { isBuiltin } from "./primitives.js";
import type { Scope } from "./scope.js";

type Item = Syntax | PatternSyntax;

export function resolveConstructor(name: Word, scope: Scope): ConstructorEntry | undefined {
  const entry = scope.findConstructor(name.text);
  if (entry !== undefined) {
    scope.mention(name, entry.symbol);
    return entry;
  }
  scope.mention(name, { kind: "unknown" });
  const { globals } = scope;
  scope.reportUnknown(name, "constructor", name.text, () => {
    if (scope.findType(name.text)) return `\`${name.text}\` is a type, not one of its values`;
    return globals.suggest(
      name.text,
      globals.constructors.keys(),
      ["true", "false"],
      scope.localNames(),
      globals.values.keys(),
    );
  });
  return undefined;
}

/** Joins each constructor that has fields with the parentheses after it: `f C(x)` is `f (C(x))`. */
export function attachFields<Node extends Item>(items: readonly Node[], scope: Scope): Node[] {
  const joined: Node[] = [];
  for (const item of items) {
    const previous = joined.at(-1);
    const takesGroup =
      previous?.kind === "capitalised" && scope.findConstructor(previous.text)?.fields.length !== 0;
    if (takesGroup && item.kind === "group") {
      const spine = {
        kind: "spine",
        items: [previous, item],
        start: previous.start,
        end: item.end,
      };
      joined[joined.length - 1] = spine as unknown as Node;
    } else {
      joined.push(item);
    }
  }
  return joined;
}

export interface Fields<Node> {
  readonly fields: readonly Node[];
  /** Whether they were listed with commas, so that none may be missing or spare. */
  readonly areListed: boolean;
}

/**
 * The fields in what follows a constructor. `(a, b)` lists them, except where it can only be a
 * tuple for the first field: in `Some(a, b)`, and in `Both (a, b) c`.
 */
export function fieldsOf<Node extends Item>(
  entry: ConstructorEntry,
  following: readonly Node[],
  scope: Scope,
): Fields<Node> {
  const first = following.at(0);
  const rest = attachFields(following.slice(1), scope);
  if (first?.kind !== "group") return { fields: attachFields(following, scope), areListed: false };
  const firstType = entry.fields.at(0);
  const mayBeTuple =
    firstType?.kind === "variable" || (firstType !== undefined && isBuiltin(firstType, "*"));
  if (first.items.length < 2 || (mayBeTuple && rest.length + 1 === entry.fields.length)) {
    return { fields: [first, ...rest], areListed: false };
  }
  return { fields: [...(first.items as readonly Node[]), ...rest], areListed: true };
}

export function fieldCountMessage({ symbol, fields }: ConstructorEntry, given: number): string {
  const wanted = counted(fields.length, "field");
  return `the constructor \`${symbol.name}\` has ${wanted}, but is given ${given || "none"}`;
}

export function reportFieldCount(
  entry: ConstructorEntry,
  written: Fields<Item>,
  range: Range,
  scope: Scope,
): void {
  const { fields } = entry;
  const { name } = entry.symbol;
  const given = written.fields.length;
  const example = fields.length === 0 ? name : `${name}(${fields.map(() => "_").join(", ")})`;
  const mayLackParentheses = !written.areListed && fields.length > 0 && given > fields.length;
  const advice = mayLackParentheses ? "; a field that is not an atom needs parentheses" : "";
  scope.report(range, fieldCountMessage(entry, given), `it is written \`${example}\`${advice}`);
}
