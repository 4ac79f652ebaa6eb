import { execa } from "execa";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../../cbackend/package-root.js";
import { scratchFolder } from "../../../verify/testing/scratch-folder.js";
import { fragmentOf } from "../../playground/link.js";
import { findChromium } from "../../view/testing.js";

const executablePath = findChromium();
const MARKUP = "</script><img src=x onerror=alert(1)><!--$&";

const linkTo = (source: string) => fragmentOf({ source, level: 2 })!;
const sees = (page: Page, selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();

async function enter(page: Page, line: string) {
  await page.fill("#line", line);
  await page.press("#line", "Enter");
}

test("-o spares a page that is not the playground", async () => {
  const folder = scratchFolder({ "index.html": "mine" });
  const { exitCode, stderr } = await folder.rizzo("playground -o .");
  expect([exitCode, folder.read("index.html")]).toEqual([2, "mine"]);
  expect(stderr).toContain("is not the playground");
});

describe.skipIf(executablePath === undefined)("the playground", { timeout: 90_000 }, () => {
  let browser: Browser;
  let served: string;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    const command = [join(packageRoot(), "bin/rizzo.js"), "playground"];
    const server = execa(process.execPath, command, { reject: false });
    served = String((await once(server.stdout, "data"))[0]).trim();
    return () => server.kill();
  });
  afterAll(() => browser.close());

  /** The test fails if the page throws, complains or asks for anything but itself. */
  async function open(fragment = "", url = served) {
    const page = await browser.newPage({ offline: url !== served });
    const troubles: string[] = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    page.on("request", (request) => {
      if (request.url() !== url && !/^(blob|data):/.test(request.url())) {
        troubles.push(request.url());
      }
    });
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(url + fragment);
    return page;
  }

  test("is served alone, and says when its port is taken", async () => {
    expect(served).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect((await fetch(`${served}package.json`)).status).toBe(404);
    const second = await scratchFolder({}).rizzo(`playground --port ${new URL(served).port}`);
    expect(second.stderr).toContain("address already in use");
  });

  test("works offline from a file, and text stays text", async () => {
    const folder = scratchFolder({});
    await folder.rizzo("playground -o site");
    expect(folder.read("site/index.html")).toContain("/* @codemirror/view\nMIT License");
    const url = pathToFileURL(join(folder.path, "site/index.html")).href;
    const page = await open(linkTo(`fun entry _ = console_out_signal (const "${MARKUP}")`), url);
    await sees(page, "#status", "Ended with status 0");
    expect(await page.textContent("#screen")).toBe(`${MARKUP}\n`);
    await page.click("[data-panel=c-panel]");
    await sees(page, "#c", "rz_");
    await page.click("[data-panel=heap-panel]");
    await page.frameLocator("#viewer").locator("#source", { hasText: MARKUP }).waitFor();
    for (const frame of page.frames()) expect(await frame.locator("img[src=x]").count()).toBe(0);
  });

  test("shows hints, hovers and errors, and a reload keeps the text", async () => {
    const page = await open(
      linkTo(`fun bump xs = match xs with | [] -> [] | x :: rest -> x + 1 :: bump rest
fun entry _ = string_length (show (bump (list_sort (list_range 0 3))))`),
    );
    await sees(page, ".hint", "reuses");
    await page.locator("#source .token-name", { hasText: "bump" }).first().hover();
    await sees(page, ".hover", "List Int -> List Int");
    await page.click("#source .cm-content");
    await page.keyboard.press("Control+End");
    await page.keyboard.type(" + list_su");
    await sees(page, ".cm-completionLabel", "list_sum");
    await sees(page, "#problems", /Line 2: .*`list_su`/);
    await sees(page, ".cm-lintRange-error", "list_su");
    await page.reload();
    await sees(page, "#status", /main.rizz:2:\d+: error/);
  });

  test("a deleted inc is found by the checker and by the heap", async () => {
    const page = await open();
    await enter(page, "one");
    await sees(page, "#screen", "1: one");
    await sees(page, "#checker", "balance on every path");
    await page
      .locator("#ir .cm-line", { hasText: /^\s*inc / })
      .first()
      .click();
    await page.keyboard.press("Control+Shift+K");
    await sees(page, "#checker.died", "this path owns");
    await sees(page, "#ir-heap-verdict.died", /use after free|double free/);
    await page.click("#show-heap");
    await page.frameLocator("#viewer").locator("#notices", { hasText: "free" }).waitFor();
    await page.click("#restore-ir");
    await sees(page, "#heap-verdict", "Ended with status 0");
  });

  test("takes keys, clocks and the lines of a port", async () => {
    const page = await open();
    await page.selectOption("#examples", "snake.rizz");
    await sees(page, "#screen", /\| {4,}o+@/);
    await page.keyboard.press("q");
    await sees(page, "#screen", "Game over");
    await page.selectOption("#examples", "store.rizz");
    await enter(page, "set animal æsel");
    await enter(page, "get animal");
    await sees(page, "#screen", /get animal\n.*æsel/);
  });

  test("reports a missing module, and ends at Ctrl-D", async () => {
    const page = await open(linkTo('import "std/nothing"\nfun entry _ = 0'));
    await sees(page, "#problems", /Line 1: .*nothing/);
    await page.selectOption("#examples", "echo.rizz");
    await enter(page, "one");
    await page.press("#line", "Control+d");
    await sees(page, "#status", "Ended with status 0");
  });

  test("stops an endless step, and its replay ends", async () => {
    const page = await open(
      linkTo(`fun spin n = if n < 0 then n else spin (n + 1)
fun entry _ = let _ = console_out_signal (const "before") in spin 0`),
    );
    await sees(page, "#screen", "before");
    await page.click("#stop");
    await sees(page, "#status", "Stopped");
    await page.click("[data-panel=heap-panel]");
    await sees(page, "#heap-verdict", "too long to replay");
  });
});
