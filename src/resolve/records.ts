/** Resolves what stands in a record's braces or after a dot, as far as that needs no types. */
import type { FieldSyntax, Range, Syntax, Word } from "../../grammar/tree.js";
import type { Label } from "./record-table.js";
import type { Change, Labelled, Term } from "./resolved.js";
import type { Scope } from "./scope.js";

type RecordSyntax = Extract<Syntax, { kind: "record" | "field" | "update" }>;

type NameSyntax = Range & { readonly kind: "name"; readonly text: string };

function labelOf(word: Word, isPun: boolean, scope: Scope): Label {
  const table = scope.globals.records;
  const owners = table.ownersOf(word.text);
  const isExcused =
    owners === null && [...scope.globals.damaged].some((name) => /^[A-Z]/.test(name));
  scope.isDamaged ||= isExcused;
  return { name: word.text, span: scope.locate(word), isPun, owners, isExcused, table };
}

/** `{ x }` stands for `{ x = x }`. */
function punned({ text, start, end }: Word): NameSyntax {
  return { kind: "name", text, start, end };
}

/** Of a literal or a pattern. A repeated field is reported, and kept for the names in it. */
export function resolveLabelled<Written, Value>(
  fields: readonly FieldSyntax<Written>[],
  resolve: (written: NoInfer<Written> | NameSyntax) => Value,
  scope: Scope,
): Labelled<Value>[] {
  const seen = new Set<string>();
  return fields.map(({ name, value }) => {
    if (seen.has(name.text)) {
      scope.report(name, `the field \`${name.text}\` is given twice`, "remove one of the two");
    }
    seen.add(name.text);
    return { label: labelOf(name, value === null, scope), value: resolve(value ?? punned(name)) };
  });
}

export function resolveRecordForm(
  syntax: RecordSyntax,
  resolve: (written: Syntax) => Term,
  scope: Scope,
): Term {
  const span = scope.locate(syntax);
  if (syntax.kind === "record") {
    return { kind: "record", fields: resolveLabelled(syntax.fields, resolve, scope), span };
  }
  const subject = resolve(syntax.record);
  if (syntax.kind === "field") {
    return { kind: "field", subject, label: labelOf(syntax.name, false, scope), span };
  }
  const paths: PathTree = { below: new Map() };
  const changes = syntax.updates.map(({ path, value }): Change => {
    const last = path[path.length - 1];
    scope.descend(last, path.length);
    const term = resolve(value ?? punned(last));
    scope.ascend(path.length);
    addPath(paths, path, scope);
    const labels = path.map((word) => labelOf(word, value === null && word === last, scope));
    return { path: labels, value: term };
  });
  return { kind: "update", subject, changes, span };
}

interface PathTree {
  readonly below: Map<string, PathTree>;
  isSet?: boolean;
}

/** Reports a path that repeats an earlier one, or of which one leads through the other. */
function addPath(root: PathTree, path: readonly Word[], scope: Scope): void {
  let node = root;
  const walked: string[] = [];
  for (const { text } of path) {
    if (node.isSet) break;
    const next = node.below.get(text) ?? { below: new Map() };
    node.below.set(text, next);
    node = next;
    walked.push(text);
  }
  const range = { start: path[0].start, end: path[path.length - 1].end };
  const field = `the field \`${walked.join(".")}\``;
  if (node.isSet && walked.length === path.length) {
    scope.report(range, `${field} is given twice`, "remove one of the two");
  } else if (node.isSet || node.below.size > 0) {
    const hint = "give either the whole field or its parts";
    scope.report(range, `${field} is given both as a whole and in part`, hint);
  }
  node.isSet = true;
}
