/** Leaves of a library's C what its exported functions need, and keeps all else to its own file. */
import { memo } from "../../src/support/memo.js";
import { type Declaration, declarationsOf } from "./declarations.js";

const PASTED_STEM = /\w+(?=##)/g;

/** An expansion defines the names that begin with what its macros paste something to. */
function stemsOf({ mentions }: Declaration, byName: ReadonlyMap<string, Declaration[]>): string[] {
  const macros = [...mentions].flatMap((name) => byName.get(name) ?? []);
  return macros.flatMap(({ text }) => text.match(PASTED_STEM) ?? []);
}

function reachedFrom(roots: readonly Declaration[], all: readonly Declaration[]): Set<Declaration> {
  const byName = new Map<string, Declaration[]>();
  for (const each of all) memo(byName, each.name, () => []).push(each);
  const names = [...new Set(all.flatMap(({ mentions }) => [...mentions]))];
  const unknown = names.filter((name) => !byName.has(name));
  for (const expansion of all.filter(({ kind }) => kind === "expansion")) {
    const stems = stemsOf(expansion, byName);
    for (const name of unknown.filter((each) => stems.some((stem) => each.startsWith(stem)))) {
      memo(byName, name, () => []).push(expansion);
    }
  }
  const reached = new Set(roots);
  for (const { mentions } of reached) {
    for (const name of mentions) byName.get(name)?.forEach((each) => reached.add(each));
  }
  return reached;
}

/** C lets no `static` array be declared before its size is known. */
function isOpenArray({ kind, text, name }: Declaration): boolean {
  return kind === "variable" && text.startsWith("extern ") && text.includes(`${name}[]`);
}

const ALREADY_STATIC = /^(\w+ |__attribute__\S+ )*(static|RZ_INLINE)\b/;

function madeStatic(text: string): string {
  return ALREADY_STATIC.test(text) ? text : `static ${text.replace(/^extern /, "")}`;
}

function layOut(comment: string, text: string): string {
  if (comment !== "") return `\n${comment}\n${text}\n`;
  return text.includes("\n") ? `\n${text}\n` : `${text}\n`;
}

/** The few names that cannot be `static` begin with the prefix, so two libraries share none. */
export function pruned(source: string, exported: ReadonlySet<string>, prefix: string): string {
  const all = declarationsOf(source);
  const roots = all.filter(({ kind, name }) => kind === "other" || exported.has(name));
  const reached = reachedFrom(roots, all);
  const kept = all.filter((each) => reached.has(each));
  const renamed = new Set(kept.filter(isOpenArray).map(({ name }) => name));
  const defined = kept.filter(({ kind }) => kind === "function" || kind === "variable");
  const hidden = new Set(defined.map(({ name }) => name));
  for (const name of [...exported, ...renamed]) hidden.delete(name);

  const renamings = [...renamed].map((name) => `#define ${name} ${prefix}_${name}\n`);
  const texts = kept.map(({ comment, text, kind, name }) =>
    layOut(comment, hidden.has(name) && kind !== "macro" ? madeStatic(text) : text),
  );
  return [...renamings, ...texts].join("");
}
