/**
 * Deals a finished program's declarations out to modules. Every declared name is unique in the
 * program, so a use is found by its spelling alone.
 */
import type { Case } from "./case.js";
import type { ProgramBuilder } from "./program.js";

interface Home {
  /** As the main file imports it. */
  readonly path: string;
  readonly defaultName: string;
}

const HOMES: readonly Home[] = [
  { path: "base_kit", defaultName: "BaseKit" },
  { path: "parts/tools", defaultName: "Tools" },
];

export const MOST_MODULES = HOMES.length;

interface Declaration {
  readonly text: string;
  readonly kind: "value" | "alias" | "type";
  readonly name: string;
  readonly constructors: readonly string[];
  readonly labels: readonly string[];
  /** Whether some importer may write it without a prefix. */
  readonly isExposed: boolean;
}

/** From a name as it was generated to its spelling in one file. */
type Spellings = Map<string, string>;

interface Module {
  readonly declarations: readonly Declaration[];
  readonly spellings: Spellings;
}

function wordsOf(texts: readonly string[]): Set<string> {
  return new Set(texts.flatMap((text) => text.match(/\w+/g) ?? []));
}

function readDeclaration(text: string, { chance }: ProgramBuilder): Declaration {
  const [, keyword, name] = /^(type alias|\w+) (\w+)/.exec(text)!;
  const kind = keyword === "type" ? "type" : keyword === "type alias" ? "alias" : "value";
  const members = (pattern: RegExp): string[] =>
    kind === "type" ? [...text.matchAll(pattern)].map(([, member]) => member) : [];
  const [constructors, labels] = [members(/[=|] ([A-Z]\w*)/g), members(/(\w+) :/g)];
  return { text, kind, name, constructors, labels, isExposed: chance.percent(35) };
}

/** Each file counts from zero, so that several have a value, type or constructor of one name. */
function namesakesFor(declarations: readonly Declaration[], program: ProgramBuilder): Spellings {
  const spellings: Spellings = new Map();
  const rename = (names: readonly string[], stem: string): void =>
    names.forEach((name, index) => spellings.set(name, `${stem}_${index}`));
  const chosen = declarations.filter(({ isExposed }) => !isExposed && program.chance.percent(60));
  const values = chosen.filter(({ kind }) => kind === "value").map(({ name }) => name);
  const types = chosen.filter(({ kind }) => kind !== "value").map(({ name }) => name);
  const constructors = chosen.flatMap((declaration) => declaration.constructors);
  rename(values, "twin");
  rename(types, "Twin");
  rename(constructors, "Twin");
  return spellings;
}

/** Hides only what no later file mentions. */
function withAttribute(
  { text, kind, name, constructors, labels }: Declaration,
  usedLater: ReadonlySet<string>,
  program: ProgramBuilder,
): string {
  if ([...constructors, ...labels].some((member) => usedLater.has(member))) return text;
  const choices = [
    ...(kind === "type" ? ["@opaque"] : []),
    ...(usedLater.has(name) ? [] : ["@private"]),
  ];
  const attribute = program.chance.pickIfAny(choices);
  if (attribute === undefined) return text;
  program.note(attribute);
  return `${attribute} ${text}`;
}

/** The import of the module at a position, and how the importer then spells its names. */
function importOf(
  { declarations, spellings }: Module,
  position: number,
  importer: { readonly root: string; readonly words: ReadonlySet<string> },
  program: ProgramBuilder,
): { line: string; spellings: Spellings } {
  const { path, defaultName } = HOMES[position];
  const prefix = program.chance.percent(50) ? defaultName : `M${position}`;
  const exposed = declarations.filter(
    ({ name, isExposed }) => isExposed && importer.words.has(name),
  );
  const prefixed = declarations
    .filter((declaration) => !exposed.includes(declaration))
    .flatMap(({ name, constructors }) => [name, ...constructors]);

  const parts = [`import "${importer.root}${path}"`];
  if (prefix !== defaultName) parts.push(`as ${prefix}`);
  if (exposed.length > 0) parts.push(`exposing (${exposed.map(({ name }) => name).join(", ")})`);
  program.note("import");
  return {
    line: parts.join(" "),
    spellings: new Map(prefixed.map((name) => [name, `${prefix}.${spellings.get(name) ?? name}`])),
  };
}

/** A group uses only itself and earlier groups. The last is the main file, which gets `entry`. */
export function writeFiles(
  groups: readonly (readonly string[])[],
  entry: string,
  program: ProgramBuilder,
): Pick<Case, "source" | "modules"> {
  const modules = groups.map((texts): Module => {
    const declarations = texts.map((text) => readDeclaration(text, program));
    return { declarations, spellings: namesakesFor(declarations, program) };
  });

  const texts = modules.map(({ declarations, spellings }, position) => {
    const isMain = position === groups.length - 1;
    const usedLater = wordsOf([...groups.slice(position + 1).flat(), entry]);
    const body = isMain
      ? [...groups[position], entry]
      : declarations.map((declaration) => withAttribute(declaration, usedLater, program));
    const root = !isMain && HOMES[position].path.includes("/") ? "../" : "";
    const importer = { root, words: wordsOf(body) };
    const imports = modules
      .slice(0, position)
      .map((imported, index) => importOf(imported, index, importer, program));
    const spelt = new Map([...spellings, ...imports.flatMap((each) => [...each.spellings])]);
    const lines = program.chance.shuffled(imports).map(({ line }) => `${line}\n`);
    const code = body.join("\n\n").replace(/\w+/g, (word) => spelt.get(word) ?? word);
    return `${lines.join("")}\n${code}\n`.trimStart();
  });

  return {
    source: texts[texts.length - 1],
    modules: texts.slice(0, -1).map((text, index) => ({ path: `${HOMES[index].path}.rizz`, text })),
  };
}
