/** `--target wasm32 --library`: the module on Node, and the example in Chromium. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../cbackend/package-root.js";
import { findChromium } from "../../tools/view/testing.js";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";
import { missingToolOf } from "./testing.js";

const EVERY_CROSSING = `@extern("page.js", "void *", "release") type Thing
@extern("page.js", "make") let make : String -> Option Thing
@extern("page.js", "look") let look : Thing -> Array Float -> Option String -> Bool -> String
@extern("page.js", "BASE") let base : Int
@extern("depth") let depth : Chan Int
fun count n = if n == 0 then 0 else (count (n - 1) + 1) % 1000000007
fun ping n = if n == 0 then 0 else pong (n - 1) (fun m -> ping m)
fun pong n next = if n % 7 == 3 then ping n else next n
fun on_line line =
  match make line with
  | Some(thing) -> print (look thing (array_of_list [0.5, -2.0]) None true)
  | None -> print (ping 1000000)
fun entry _ =
  for_each_l on_line (mk_sig (wait console));
  for_each_l (fun n -> print (count n + base / n)) (mk_sig (wait depth));
  for_each_l (fun _ -> print "tick") (tail (clock 100));
  start_event_loop ()
`;

const lacksTools = (await missingToolOf("wasm32")) !== undefined;
const executablePath = findChromium();

test.skipIf(lacksTools)("values cross both ways, and every failure comes back", async () => {
  const folder = scratchFolder({ "app.rizz": EVERY_CROSSING, "package.json": '{"type":"module"}' });
  const built = await folder.rizzo(
    "build app.rizz --target wasm32 --library --recordable -o out/app",
  );
  expect(built.stderr).toBe("");
  expect(folder.read("out/app.d.ts")).toContain(
    "look(arg1: object, arg2: Float64Array, arg3: string | null, arg4: boolean): string;",
  );
  const { start } = await import(pathToFileURL(join(folder.path, "out/app.js")).href);

  let [output, recording] = ["", ""];
  const imports = {
    BASE: 2n ** 62n,
    make: (name) => (name === "" ? null : { name }),
    look(thing, numbers, text, flag) {
      if (thing.name === "throw") throw new RangeError("the page's own");
      run.send.depth(2);
      return `${thing.name} ${numbers} ${text} ${flag}`;
    },
    release: (thing) => released.push(thing.name),
  };
  const released: string[] = [];
  const options = { imports, clock: "manual", write: (text) => (output += text) };
  let run = await start({ ...options, record: (text) => (recording += text) });
  run.send.console("é\0x");
  run.send.console("");
  run.advance(230);
  expect(run.nextDeadline()).toBe(70);
  expect(() => run.send.depth(0.5)).toThrow("must be a whole number");
  run.stop();
  expect(output).toBe(`é\0x 0.5,-2 null true\n${2n ** 61n + 2n}\n0\ntick\ntick\n`);
  folder.write("page.events", recording);
  expect((await folder.rizzo("sim app.rizz --events page.events")).stdout).toBe(output);

  run = await start(options);
  expect(() => run.send.depth(0)).toThrow(/^app.rizz:15:\d+: runtime error: division by zero/);
  expect(run.status).toBe("failed");
  run = await start(options);
  expect(() => run.send.depth(-1)).toThrow("app.rizz:6:1: runtime error: stack overflow");
  run = await start({ ...options, memory: 8192 });
  expect(() => run.send.console("x".repeat(100_000))).toThrow("out of memory");
  run = await start(options);
  expect(() => run.send.console("throw")).toThrow("the page's own");
  expect(released).toEqual(["é\0x", "throw"]);
  await expect(start({ imports: { BASE: 1 } })).rejects.toThrow(/missing: .*make/);
});

async function serve(files: Record<string, [type: string, path: string]>) {
  const server = createServer(({ url = "" }, response) => {
    if (!Object.hasOwn(files, url)) return void response.writeHead(404).end();
    const [type, path] = files[url];
    response.writeHead(200, { "content-type": type }).end(readFileSync(path));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

test.skipIf(lacksTools || !executablePath)(
  "the example is small, and plays in Chromium",
  async () => {
    const [example, folder] = [join(packageRoot(), "examples/web"), scratchFolder()];
    const source = join(example, "lights.rizz");
    expect((await folder.rizzo(["build", source, "--target", "wasm32", "--library"])).stderr).toBe(
      "",
    );
    const wasm = join(folder.path, "lights.wasm");
    expect(gzipSync(readFileSync(wasm)).length).toBeLessThanOrEqual(30_000);

    const url = await serve({
      "/": ["text/html", join(example, "index.html")],
      "/dist/lights.js": ["text/javascript", join(folder.path, "lights.js")],
      "/dist/lights.wasm": ["application/wasm", wasm],
    });
    const browser = await chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-quic"],
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 480, height: 660 } });
    const troubles: string[] = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    await page.goto(url);
    const sees = (hasText: RegExp) => page.locator("#status", { hasText }).waitFor();
    const lights = page.locator("#board button");
    const board = () => lights.evaluateAll((all) => all.map((light) => light.ariaPressed));

    await sees(/^Moves: 0\. Seconds: [1-9]/);
    const before = await board();
    await lights.nth(5).click();
    await sees(/Moves: 1\./);
    const flipped = (await board()).flatMap((state, place) =>
      state === before[place] ? [] : [place],
    );
    expect(flipped).toEqual([0, 5, 6, 10]);
    await page.click("#restart");
    await sees(/Moves: 0\./);
    expect(troubles).toEqual([]);
  },
);
