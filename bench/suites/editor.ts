import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { largeStackOptions } from "../../tools/host/stack.js";
import { Editor, type OpenDocument } from "../../tools/lsp/testing.js";
import { formatMilliseconds, type Row, type Suite } from "../suite.js";

const LINES = 1_000;
const MODULES = 200;
const KEYSTROKES = 20;

type Request = [label: string, send: (document: OpenDocument) => Promise<unknown>];

const REQUESTS: readonly Request[] = [
  ["diagnostics", (document) => document.diagnostics()],
  // The server answers this only once it has checked the other open files too.
  [
    "diagnostics of all files",
    (document) => document.diagnostics().then(() => document.ask("hover")),
  ],
  ["hover", (document) => document.ask("hover")],
  ["definition", (document) => document.ask("definition")],
  ["completion", (document) => document.ask("completion")],
  [
    "references",
    (document) => document.ask("references", { context: { includeDeclaration: true } }),
  ],
  ["rename", (document) => document.ask("rename", { newName: "renamed" })],
  ["document symbols", (document) => document.ask("documentSymbol")],
  ["semantic tokens", (document) => document.ask("semanticTokens/full")],
];

function section(n: number): string {
  return `/// A search tree.
type Tree${n} 'a = Leaf${n} | Node${n}(Tree${n} 'a, 'a, Tree${n} 'a)
fun insert${n} key tree =
  match tree with
  | Leaf${n} -> Node${n}(Leaf${n}, key, Leaf${n})
  | Node${n}(left, here, right) ->
    if key < here then Node${n}(insert${n} key left, here, right)
    else Node${n}(left, here, insert${n} key right)
fun size${n} tree =
  match tree with
  | Leaf${n} -> 0
  | Node${n}(left, _, right) -> size${n} left + 1 + size${n} right
fun report${n} keys =
  let trees = scan (fun tree key -> insert${n} key tree) Leaf${n} keys in
  let sizes = map size${n} trees in
  map (fun count -> "größe " + string_of_int count) sizes
fun sum${n} limit =
  loop i = 0, total = 0 in
  if i >= limit then break total else next (i + 1) (total + i * ${n})

`;
}

const EDITED = "fun edited value = 1 + size0 value";

/** Opens a program, and gives its documents. The first is the one that is edited. */
type Opener = (editor: Editor, folder: string) => OpenDocument[];

function oneFile(ending: string): Opener {
  const count = LINES / (section(0).split("\n").length - 1);
  const sections = Array.from({ length: count }, (_, n) => section(n));
  return (editor) => [
    editor.open(sections.toSpliced(count / 2, 0, `${EDITED}${ending}\n`).join("")),
  ];
}

/** Each imports the one before, so an edit of the first concerns them all. */
function chainedModule(n: number): string {
  const below = n === 0 ? "0" : "Below.total (Below.make name)";
  return `${n === 0 ? "" : `import "m${n - 1}" as Below`}
type Item${n} = { name : String, count${n} : Int }
fun make name = { name, count${n} = ${below} }
fun total item = item.count${n} + sum0 3
${section(0)}${EDITED}
${n === MODULES - 1 ? '@total fun twice n = 2 * n\nfun entry _ = twice (total (make "a"))' : ""}`;
}

function modules(opened: readonly number[]): Opener {
  return (editor, folder) => {
    const pathOf = (n: number): string => join(folder, `m${n}.rizz`);
    for (let n = 0; n < MODULES; n++) writeFileSync(pathOf(n), chainedModule(n));
    return opened.map((n) => editor.open(chainedModule(n), pathToFileURL(pathOf(n)).href));
  };
}

const STATES: readonly [state: string, open: Opener, errors: number][] = [
  ["without errors", oneFile(""), 0],
  ["with a syntax error", oneFile(" + ("), 1],
  [`last of ${MODULES} modules`, modules([MODULES - 1]), 0],
  [`first of ${MODULES} modules`, modules([0, MODULES - 1]), 0],
];

/** Of the thread that answers, as Linux counts it. Other work on the machine adds no waiting. */
function processorSeconds({ server: { pid } }: Editor): number {
  return parseInt(readFileSync(`/proc/${pid}/task/${pid}/schedstat`, "latin1")) / 1e9;
}

async function timeOf(editor: Editor, action: () => Promise<unknown>): Promise<number> {
  const before = processorSeconds(editor);
  await action();
  return processorSeconds(editor) - before;
}

/** Each request follows a keystroke, so its time includes checking the file again. */
async function measureState(
  [state, open, errorCount]: (typeof STATES)[number],
  rows: Map<string, Row>,
): Promise<void> {
  const record = (request: string, cell: string): void =>
    void rows.set(request, { request, ...rows.get(request), [state]: cell });
  // With the options that it would restart with, the server is the process that is started here.
  const editor = new Editor({ nodeOptions: largeStackOptions() });
  const folder = mkdtempSync(join(tmpdir(), "rizzo-bench-"));
  try {
    await editor.initialised;
    const before = processorSeconds(editor);
    const documents = open(editor, folder);
    const [document] = documents;
    const errors = (await Promise.all(documents.map((each) => each.diagnostics()))).flat();
    record("opening the file", formatMilliseconds(processorSeconds(editor) - before));
    if (errors.length !== errorCount) {
      throw new Error(`the file ${state} is not as meant`);
    }
    let serial = 0;
    for (const [label, send] of REQUESTS) {
      const times: number[] = [];
      for (let count = 0; count < KEYSTROKES; count++) {
        const keystroke = async (): Promise<void> => {
          document.moveTo("edited value = ‸").type(`${++serial} + `).moveTo("+ size‸0 value");
          if ((await send(document)) === null) throw new Error(`${label} got no answer`);
        };
        times.push(await timeOf(editor, keystroke));
        await document.diagnostics();
        // The other open files are checked too, which must not count towards the next keystroke.
        await document.ask("documentHighlight");
      }
      times.sort((a, b) => a - b);
      record(
        label,
        [times[KEYSTROKES / 2], times[KEYSTROKES - 1]].map(formatMilliseconds).join(", "),
      );
    }
  } finally {
    await editor.quit();
    rmSync(folder, { recursive: true });
  }
}

export const editorSuite: Suite = {
  name: "editor",
  summary:
    "Processor time of the language server's main thread, from a keystroke to an answer, " +
    `on 1,000 lines and on a chain of ${MODULES} modules with the last one open: the median and the worst of ${KEYSTROKES}.`,
  async measure() {
    const rows = new Map<string, Row>();
    for (const state of STATES) await measureState(state, rows);
    return [...rows.values()];
  },
};
