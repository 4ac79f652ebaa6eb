import { readFileSync } from "node:fs";
import { largeStackOptions } from "../../tools/host/stack.js";
import { Editor, type OpenDocument } from "../../tools/lsp/testing.js";
import { formatMilliseconds, type Row, type Suite } from "../suite.js";

const LINES = 1_000;
const KEYSTROKES = 20;

type Request = [label: string, send: (document: OpenDocument) => Promise<unknown>];

const REQUESTS: readonly Request[] = [
  ["diagnostics", (document) => document.diagnostics()],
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

function sourceWith(ending: string): string {
  const count = LINES / (section(0).split("\n").length - 1);
  const sections = Array.from({ length: count }, (_, n) => section(n));
  return sections.toSpliced(count / 2, 0, `fun edited value = 1 + size0 value${ending}\n`).join("");
}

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
async function measureFile(state: string, ending: string, rows: Map<string, Row>): Promise<void> {
  const record = (request: string, cell: string): void =>
    void rows.set(request, { request, ...rows.get(request), [state]: cell });
  // With the options that it would restart with, the server is the process that is started here.
  const editor = new Editor({ nodeOptions: largeStackOptions() });
  try {
    await editor.initialised;
    const before = processorSeconds(editor);
    const document = editor.open(sourceWith(ending));
    const errors = await document.diagnostics();
    record("opening the file", formatMilliseconds(processorSeconds(editor) - before));
    if (errors.length !== (ending === "" ? 0 : 1)) {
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
      }
      times.sort((a, b) => a - b);
      record(
        label,
        [times[KEYSTROKES / 2], times[KEYSTROKES - 1]].map(formatMilliseconds).join(", "),
      );
    }
  } finally {
    await editor.quit();
  }
}

export const editorSuite: Suite = {
  name: "editor",
  summary:
    "Processor time of the language server's main thread, from a keystroke to an answer, on 1,000 lines: " +
    `the median and the worst of ${KEYSTROKES}.`,
  async measure() {
    const rows = new Map<string, Row>();
    await measureFile("without errors", "", rows);
    await measureFile("with a syntax error", " + (", rows);
    return [...rows.values()];
  },
};
