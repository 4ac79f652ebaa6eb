/** `npm run docs`: writes `docs/library.md` from the comments in `stdlib/`. */
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { readPage } from "./pages.js";
import { ROOT } from "./stamp.js";

export const LIBRARY_PAGE = "docs/library.md";

const INTRODUCTION = `# The library

<!-- Written by \`npm run docs\` from the comments in stdlib/. Edit those, not this page. -->

Every program can use these names, and may [define any of them anew](language.md#declarations).`;

/** Its own headings name its topics, and its opening comment is for those who edit it. */
const BUILTINS = "builtins.rizz";

/** In the page's order. A file may add to a topic of the built-ins. */
const TOPIC_OF_FILE: Readonly<Record<string, string>> = {
  [BUILTINS]: "Types",
  "math.rizz": "Floats",
  "string.rizz": "Strings",
  "list.rizz": "Lists",
  "sort.rizz": "Sorting",
  "option.rizz": "Options",
  "dict.rizz": "Dictionaries",
  "signal.rizz": "Signals",
  "combine.rizz": "Combining signals",
  "switch.rizz": "Switching",
  "time.rizz": "Timing",
};

const OPENING_COMMENT = /^(?:\/\/ .*\n)+/;
const HEADING = /(?<=\n\n)\/\/ (?<heading>[\w ]+)\n\n/;
const DOCUMENTED = /^(?<doc>(?:\/\/\/.*\n)+)(?:(?<type>type .*)|(?:fun|let) (?<value>[^=]*)=)/;
const PART = new RegExp(`${HEADING.source}|${DOCUMENTED.source}`, "gm");

interface Topic {
  readonly notes: string[];
  readonly entries: string[];
}

function proseOf(comment: string, indent = ""): string {
  return comment.replace(/^\/+ ?/gm, indent).trimEnd();
}

function signatureOf(header: string): string {
  const [usage, type] = header.replace(/\s+/g, " ").trim().split(" : ");
  if (type === undefined) throw new Error(`\`${usage}\` needs a type annotation`);
  return `**\`${usage}\`** : \`${type}\``;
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
    let topic = topicNamed(title);
    if (file !== BUILTINS) topic.notes.push(proseOf(OPENING_COMMENT.exec(source)?.[0] ?? ""));
    for (const { groups = {} } of source.matchAll(PART)) {
      const { heading, doc, type, value } = groups;
      if (doc) {
        const label = type ? `**\`${type}\`**` : signatureOf(value);
        topic.entries.push(`- ${label}\\\n${proseOf(doc, "  ")}`);
      } else if (file === BUILTINS) {
        topic = topicNamed(heading);
      }
    }
  }
  return topics;
}

export async function libraryPage(): Promise<string> {
  const files = readdirSync(join(ROOT, "stdlib")).filter((name) => name.endsWith(".rizz"));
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
