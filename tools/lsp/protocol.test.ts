import { spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test, vi } from "vitest";
import { packageRoot } from "../../cbackend/package-root.js";
import { Editor } from "./testing.js";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "rizzo-test-")));
const editor = new Editor({ args: ["-I", folder], capabilities: {} });
afterAll(async () => {
  await editor.quit();
  rmSync(folder, { recursive: true });
});

/** Sends all at once and closes the input. Gives each answer's error code, or 0. */
function converse(...messages: object[]) {
  const input = messages
    .map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }))
    .map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`)
    .join("");
  const command = [join(packageRoot(), "bin", "rizzo.js"), "lsp"];
  const { stdout, status } = spawnSync(process.execPath, command, { input, encoding: "utf8" });
  const answers = stdout
    .split(/Content-Length: \d+\r\n\r\n/)
    .slice(1)
    .map((body) => JSON.parse(body));
  return { status, answers: answers.map(({ id, error, result }) => [id, error?.code ?? result]) };
}

test("requests outside the server's life are refused, and notifications dropped", () => {
  const textDocument = { uri: "untitled:a", languageId: "rizzo", version: 1, text: "let a = 1" };
  const symbols = { method: "textDocument/documentSymbol", params: { textDocument } };
  const initialize = { method: "initialize", params: { processId: null, capabilities: {} } };
  const { status, answers } = converse(
    { id: 1, ...symbols },
    { method: "textDocument/didOpen", params: { textDocument } },
    { id: 2, ...initialize },
    { id: 3, ...initialize },
    { id: 4, ...symbols },
    { id: 5, method: "shutdown" },
    { id: 6, ...symbols },
    { method: "exit" },
  );
  expect(Object.fromEntries(answers)).toEqual({
    1: -32002,
    2: expect.any(Object),
    3: -32600,
    4: [],
    5: null,
    6: -32600,
  });
  expect(status).toBe(0);
  expect(converse({ id: 1, method: "shutdown" })).toEqual({ status: 1, answers: [[1, -32002]] });
});

test("an editor that claims nothing gets plain text, a flat outline and the oldest kinds", async () => {
  expect((await editor.initialised).capabilities.renameProvider).toBe(true);
  const document = editor.open("type T = A\n/// One.\nlet one = 1\nlet two = o‸ne");
  expect(await document.ask("hover")).toMatchObject({
    contents: { kind: "plaintext", value: "one : Int\n\nOne." },
  });
  expect(await document.ask("completion")).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ label: "one", documentation: "One." }),
      expect.objectContaining({ label: "A", kind: 4 }),
    ]),
  );
  const location = { uri: document.uri };
  expect(await document.ask("documentSymbol")).toMatchObject([
    { name: "T", location },
    { name: "A", kind: 9, containerName: "T", location },
    { name: "one" },
    { name: "two" },
  ]);
  document.close();
});

test.each([
  ["fun f p : String * Int -> Int = match p with | (‸_, n) -> n", "String"],
  ['fun f p = match p with | (‸"a", 1) -> 1.5 | _ -> 2.5', "String"],
  ["fun f p = match p with | [1] -> 1.5 | 2 :: ‸[] -> 0.5 | _ -> 2.5", "List Int"],
  ["fun f p = match p with | Some(‸-1) -> 1.5 | _ -> 2.5", "Int"],
  ["fun f ‸_ : Int -> Bool = true", "Int"],
  ["let f = fun ‸() -> true", "Unit"],
  ['let a = let ‸_ = "a" in 1', "String"],
  ["let ‸_ = 1.5", "Float"],
  ["let l = (fun x -> x + 1) |> ‸never", "Later Int"],
  ["let l = Some(‸1)", "Int"],
])("a hover in %s gives %s", async (text, value) => {
  const document = editor.open(text);
  expect(await document.ask("hover")).toMatchObject({ contents: { value } });
  document.close();
});

test("the errors of an included file show while it is closed, until it is mended", async () => {
  const path = join(folder, "helper.rizz");
  const { href } = pathToFileURL(path);
  const shows = (count: number) =>
    vi.waitFor(() => expect(editor.published.get(href)).toHaveLength(count), 10_000);
  writeFileSync(path, 'let helper = 1 + "a"');
  editor.open("let a = helper");
  editor.open("let b = helper");
  await shows(1);
  const mended = editor.open("let helper = 1", href);
  await shows(0);
  mended.close();
  await shows(1);
  writeFileSync(path, "let helper = 1");
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  await shows(0);
});
