import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { type ScratchFolder, scratchFolder } from "../../../verify/testing/scratch-folder.js";

vi.setConfig({ testTimeout: 240_000 });

function watching(folder: ScratchFolder, line: string) {
  const child = folder.rizzo(line);
  onTestFinished(async () => {
    child.kill();
    await child;
  });
  let seen = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (seen += text));
  return {
    async shows(text: string) {
      await vi.waitFor(() => expect(seen).toContain(text), { timeout: 100_000 });
      seen = seen.slice(seen.indexOf(text) + text.length);
    },
    save: (name: string, text: string) =>
      renameSync(folder.write("draft", text), join(folder.path, name)),
  };
}

test("run --watch follows a missing import, C and its header, and stops the run before", async () => {
  const folder = scratchFolder({
    "main.rizz": `import "part"
@extern("glue.h", "number") let number : Unit -> Int
fun entry _ = console_out_signal (map (fun _ -> "\\(Part.name) \\(number ())") (clock 100000)); start_event_loop ()`,
    "glue.h": "int number(void);\n",
    "glue.c": '#include "inner.h"\nint number(void) { return N; }\n',
    "inner.h": "#define N 1\n",
  });
  const { shows, save } = watching(folder, "run main.rizz glue.c --watch");
  await shows("ended with status 1");
  save("part.rizz", 'let name = "one"');
  await shows("one 1");
  save("inner.h", "#define N 2\n");
  await shows("one 2");
});

test("test --watch finds a new test, and --diff builds it", async () => {
  const folder = scratchFolder({ "deep/a.rizz": "let n = 1" });
  const { shows, save } = watching(folder, "test --watch --diff");
  await shows("there are no tests");
  save("deep/b.rizz", 'import "a"\n@test fun t () = A.n == 1 && now () > 0');
  await shows("1 passed, 0 failed");
  save("deep/a.rizz", "let n = 2");
  await shows("0 passed, 1 failed");
});
