/** `npm run docs`: writes `docs/library.md` from the comments in `stdlib/`. */
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import type { Comment } from "../grammar/lexer.js";
import { type Located, parseFile } from "../src/syntax/parse.js";
import { readPage } from "./pages.js";
import { ROOT } from "./stamp.js";

export const LIBRARY_PAGE = "docs/library.md";

const INTRODUCTION = `# The library

<!-- Written by \`npm run docs\` from the comments in stdlib/. Edit those, not this page. -->

Every program can use these names, and may [define any of them anew](language.md#declarations).
The last topics are [modules](modules.md): after \`import "std/table"\`, \`get\` is \`Table.get\`.`;

/** Its own headings name its topics, and its opening comment is for those who edit it. */
const BUILTINS = "builtins.rizz";

/** In the page's order. A file may add to a topic of the built-ins. */
const TOPIC_OF_FILE: Readonly<Record<string, string>> = {
  [BUILTINS]: "Types",
  "math.rizz": "Floats",
  "string.rizz": "Strings",
  "bytes.rizz": "Bytes",
  "list.rizz": "Lists",
  "sort.rizz": "Sorting",
  "option.rizz": "Options",
  "result.rizz": "Results",
  "dict.rizz": "Dictionaries",
  "signal.rizz": "Signals",
  "combine.rizz": "Combining signals",
  "switch.rizz": "Switching",
  "time.rizz": "Timing",
  "std/table.rizz": "Table",
  "std/json.rizz": "Json",
  "std/net.rizz": "Net",
  "std/file.rizz": "File",
  "std/process.rizz": "Process",
};

interface Topic {
  readonly notes: string[];
  readonly entries: string[];
}

function proseOf(comments: readonly Comment[]): string {
  return comments.map(({ text }) => text.replace(/^\/+ ?/, "")).join("\n");
}

/** The plain lines at the top of a file, up to the first blank one. */
function openingOf(comments: readonly Comment[]): readonly Comment[] {
  const top = comments.filter(({ kind, tokenIndex }) => kind === "line" && tokenIndex === 0);
  return top.slice(0, top.findIndex(({ breaksAfter }) => breaksAfter > 1) + 1);
}

/** A few words with a blank line on each side. */
function isHeading({ text, breaksBefore, breaksAfter }: Comment): boolean {
  return breaksBefore > 1 && breaksAfter > 1 && /^\/\/ [\w ]+$/.test(text);
}

function labelOf({ tree, extent, locate }: Located, source: string): string {
  const written = (start: number, end: number): string =>
    source.slice(start, end).replace(/\s+/g, " ");
  if (tree.kind === "type" && tree.attributes.some(({ text }) => text === "@opaque")) {
    return `**\`${/type [^=]*(?= =)/.exec(written(extent.start, extent.end))![0]}\`**`;
  }
  if (tree.kind === "type") return `**\`${written(extent.start, extent.end)}\`**`;
  const last = tree.kind === "function" ? tree.params[tree.params.length - 1] : tree.name;
  const usage = written(locate(tree.name).start, locate(last).end);
  if (tree.annotation === null) throw new Error(`\`${usage}\` needs a type annotation`);
  const { start, end } = locate(tree.annotation);
  return `**\`${usage}\`** : \`${written(start, end)}\``;
}

function collectTopics(): Map<string, Topic> {
  const topics = new Map<string, Topic>();
  const topicNamed = (title: string): Topic => {
    const topic = topics.get(title) ?? { notes: [], entries: [] };
    topics.set(title, topic);
    return topic;
  };
  for (const [file, title] of Object.entries(TOPIC_OF_FILE)) {
    const source = readPage(`stdlib/${file}`);
    const { comments, declarations } = parseFile({ path: file, text: source });
    const headings = file === BUILTINS ? comments.filter(isHeading) : [];
    if (file !== BUILTINS) topicNamed(title).notes.push(proseOf(openingOf(comments)));
    for (const declaration of declarations) {
      const { doc, extent } = declaration;
      if (doc === undefined) continue;
      const heading = headings.findLast(({ start }) => start < extent.start);
      const entry = `- ${labelOf(declaration, source)}\\\n${doc.replace(/^/gm, "  ")}`;
      topicNamed(heading ? proseOf([heading]) : title).entries.push(entry);
    }
  }
  return topics;
}

export async function libraryPage(): Promise<string> {
  const paths = readdirSync(join(ROOT, "stdlib"), { recursive: true, encoding: "utf8" });
  const files = paths.filter((name) => name.endsWith(".rizz"));
  const unplaced = files.find((name) => !(name in TOPIC_OF_FILE));
  if (unplaced) throw new Error(`stdlib/${unplaced} needs a topic in scripts/library-page.ts`);

  const topics = [...collectTopics()];
  const links = topics.map(([title]) => `[${title}](#${title.toLowerCase().replaceAll(" ", "-")})`);
  const sections = topics.map(([title, { notes, entries }]) =>
    [`## ${title}`, ...notes, entries.join("\n")].join("\n\n"),
  );
  const filepath = join(ROOT, LIBRARY_PAGE);
  const page = [INTRODUCTION, links.join(" ·\n"), ...sections].join("\n\n");
  return format(page, { ...(await resolveConfig(filepath)), filepath });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(join(ROOT, LIBRARY_PAGE), await libraryPage());
}
