import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { findChromium } from "../../tools/view/testing.js";
import { formatMilliseconds, type Row, type Suite } from "../suite.js";
import { invoke, rizzo } from "../timing.js";

const STEPS = 10_000;
const SIGNALS = 1_000;
const JUMPS = 21;

/** A chain of maps hangs on this signal. */
const WORKLOADS = {
  "one signal updates": "clock 1000",
  "all update": "0 :: filter_map parse_int lines",
};

function programOf(source: string): string {
  return `fun deepen n s = if n == 0 then s else deepen (n - 1) (map (add 1) s)
fun entry _ =
  let lines = "" :: mk_sig (wait console) in
  let _ = console_out_signal lines in
  let _ = console_out_signal (deepen ${SIGNALS} (${source})) in
  start_event_loop ()
`;
}

/** Runs in the page, and gives the milliseconds until the moment is laid out. */
function jumpScript(moment: number): string {
  return `new Promise((resolve) => {
    const start = performance.now();
    const finish = () => resolve(document.body.offsetHeight && performance.now() - start);
    new MutationObserver(finish).observe(document.querySelector("#moment"), { childList: true });
    const scrubber = document.querySelector("#scrubber");
    scrubber.value = ${moment};
    scrubber.dispatchEvent(new Event("input"));
  })`;
}

async function measurePage(path: string): Promise<Row> {
  const executablePath = findChromium();
  if (executablePath === undefined) return { opening: "skipped: no Chromium" };
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage({ offline: true });
    const start = performance.now();
    await page.goto(pathToFileURL(path).href);
    await page.waitForSelector(".drawing");
    const opening = formatMilliseconds((performance.now() - start) / 1000);
    const jumps: number[] = [];
    for (let left = JUMPS; left > 0; left--) {
      jumps.push(await page.evaluate<number>(jumpScript(Math.floor((STEPS * left) / JUMPS))));
    }
    const median = jumps.sort((left, right) => left - right)[Math.floor(JUMPS / 2)];
    return { opening, "a jump": formatMilliseconds(median / 1000) };
  } finally {
    await browser.close();
  }
}

export const viewerSuite: Suite = {
  name: "viewer",
  summary: `rizzo view on ${STEPS} steps of a chain of ${SIGNALS} signals. A jump is a median.`,
  async measure(scratch) {
    const [source, page] = [join(scratch, "chain.rizz"), join(scratch, "chain.html")];
    const input = Array.from({ length: STEPS }, (_, step) => `${step}\n`).join("");
    const rows: Row[] = [];
    for (const [workload, signal] of Object.entries(WORKLOADS)) {
      writeFileSync(source, programOf(signal));
      const start = performance.now();
      invoke({ ...rizzo("view", source, "-o", page), input });
      rows.push({
        "in each step": workload,
        writing: `${((performance.now() - start) / 1000).toFixed(1)} s`,
        page: `${(statSync(page).size / 1e6).toFixed(2)} MB`,
        ...(await measurePage(page)),
      });
    }
    return rows;
  },
};
