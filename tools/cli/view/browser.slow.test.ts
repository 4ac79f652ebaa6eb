import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findChromium } from "../../view/testing.js";
import { ECHO, scratchFolder, type ScratchFolder } from "../../../verify/testing/scratch-folder.js";

const executablePath = findChromium();

const MARKUP = "</script><img src=x onerror=alert(1)><!--$&";

/** One signal follows the console, and a thousand hang on a clock that never fires. */
const MANY_SIGNALS = `fun deepen n s = if n == 0 then s else deepen (n - 1) (map (add 1) s)
fun entry _ =
  let _ = console_out_signal ("" :: mk_sig (wait console)) in
  let _ = console_out_signal (deepen 1000 (clock 1000)) in
  start_event_loop ()`;

describe.skipIf(executablePath === undefined)("the page, in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });
  afterAll(() => browser.close());

  /** The test fails if the page throws, complains or asks for anything but itself. */
  async function view(folder: ScratchFolder, files: string, input: string | Uint8Array = "") {
    const result = await folder.rizzo(`view ${files} -o page.html`, { input });
    expect(result.exitCode, result.stderr).toBe(0);
    const url = pathToFileURL(join(folder.path, "page.html")).href;
    const page = await browser.newPage({ offline: true });
    const troubles: string[] = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    page.on("request", (request) => request.url() === url || troubles.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(url);
    await page.waitForSelector(".drawing", { state: "attached" });
    return page;
  }

  async function press(page: Page, key: string, title: string) {
    await page.keyboard.press(key);
    await page.locator("#moment").getByText(title, { exact: true }).waitFor();
  }

  test("steps through a run, whose text stays text", async () => {
    const folder = scratchFolder({ "<b>.rizz": `// ${MARKUP}\n${ECHO}` });
    const page = await view(
      folder,
      "<b>.rizz --disable merge-signals",
      Buffer.from(`${MARKUP}\n\xff\x00\n`, "latin1"),
    );
    await press(page, "ArrowRight", "Step 1");
    expect(await page.textContent("#output .printed .text")).toBe(`> ${MARKUP}`);
    expect(await page.textContent("#source .token-comment")).toBe(`// ${MARKUP}`);
    expect(await page.textContent("#cells")).toContain(`string "${MARKUP}"`);
    expect(await page.locator(".node.signal.updated").allTextContents()).toEqual(["s0", "s1"]);
    expect(await page.locator("#ir .ran").count()).toBeGreaterThan(0);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.textContent("#runs")).toBe("<b>.rizz");

    await page.locator(".signal-row.signal").last().click();
    expect(await page.textContent("#cell-detail")).toMatch(
      /count 1: held by 1 outside.*allocated at/,
    );
    await press(page, "o", "Step 2");
    expect(await page.textContent("#output .printed .text")).toBe("> \\xff\\u{0}");
    await press(page, "End", "Exit");
    expect(await page.locator(".node.died").count()).toBe(2);
  });

  test("shows a runtime error, and leads to its line", async () => {
    const folder = scratchFolder({
      "fail.rizz": ECHO.replace('"> " + line', '1 / (if line == "" then 1 else 0)'),
    });
    const page = await view(folder, "fail.rizz", "a\n");
    expect(await page.textContent("#notices")).toMatch(/fail.rizz:2:\d+: runtime error: division/);
    await page.getByText("At the exit").click();
    expect(await page.textContent("#source .selected .number")).toBe("2");
  });

  test("opens two traces at their first difference", async () => {
    const folder = scratchFolder({ "echo.rizz": ECHO });
    await folder.rizzo("sim echo.rizz --trace a.jsonl", { input: "a\nb\nc\n" });
    const wrong = folder.read("a.jsonl").replace(/("name":"> b","tag":0,"count":)1/, "$15");
    folder.write("b.jsonl", wrong);
    const page = await view(folder, "a.jsonl b.jsonl echo.rizz");
    expect(await page.textContent("#moment")).toBe("Step 2");
    expect(await page.textContent("#difference")).toContain("the count of cell");
    expect(await page.locator("#difference code").allTextContents()).toEqual(["1", "5"]);
    expect(await page.textContent("#cells .selected.differs")).toContain('string "> b"');
    expect(await page.textContent("#source")).toContain("fun entry");
    await page.keyboard.press("t");
    await page.locator("#cell-detail").getByText("In the other trace: count 1").waitFor();
  });

  test("stays small at 10,000 steps and 1,000 signals", async () => {
    const folder = scratchFolder({ "many.rizz": MANY_SIGNALS });
    const input = Array.from({ length: 10_000 }, (_, index) => `line ${index + 1}\n`).join("");
    const page = await view(folder, "many.rizz", input);
    expect(statSync(join(folder.path, "page.html")).size).toBeLessThan(1_000_000);
    await page.locator("#scrubber").fill("7776");
    await press(page, "ArrowRight", "Step 7777");
    expect(await page.textContent("#output .printed .text")).toBe("line 7777");
    expect(await page.textContent("#signal-changes")).toContain("1,002 in heap order");
    await page.keyboard.press("]");
    expect(await page.locator(".node").first().textContent()).toBe("s23");
    expect(await page.locator("*").count()).toBeLessThan(2000);
  });
});
