import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findCompiler } from "../../cbackend/index.js";
import { packageRoot } from "../../cbackend/package-root.js";
import { NO_C_COMPILER } from "../peers/meter.js";
import { benchPath } from "../peers/workloads.js";
import { formatRatio, type Row, type Suite } from "../suite.js";
import { invoke, rizzo } from "../timing.js";

const PAGE = "x".repeat(1024);
const LOAD = ["--threads", "1", "--connections", "64", "--duration", "5s"];

interface Result {
  readonly requestsPerSecond: number;
  readonly peakKibibytes: number;
}

function numberAfter(label: string, text: string): number {
  const found = new RegExp(`${label}\\s*([\\d.]+)`).exec(text);
  if (!found) throw new Error(`no "${label}" in ${text}`);
  return Number(found[1]);
}

async function measureServer([path, ...args]: readonly string[]): Promise<Result> {
  const server = spawn(path, args, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "close");
  try {
    const greeting: unknown = await Promise.race([once(server.stdout, "data"), ended]);
    const url = `http://127.0.0.1:${numberAfter("listening on port", String(greeting))}/`;
    if ((await (await fetch(url)).text()) !== PAGE) throw new Error(`${path} sent a wrong page`);
    const report = invoke({ path: "wrk", args: [...LOAD, url] });
    if (/Non-2xx|Socket errors/.test(report)) throw new Error(`${path} failed:\n${report}`);
    return {
      requestsPerSecond: numberAfter("Requests/sec:", report),
      peakKibibytes: numberAfter("VmHWM:", readFileSync(`/proc/${server.pid}/status`, "utf8")),
    };
  } finally {
    server.kill();
    await ended;
  }
}

export const httpSuite: Suite = {
  name: "http",
  summary: `examples/http.rizz and its twin on Node serve a 1 KiB file to wrk ${LOAD.join(" ")}.`,
  async measure(scratch) {
    if (!(await findCompiler())) return NO_C_COMPILER;
    if (process.platform !== "linux" || spawnSync("wrk", ["--version"]).error) {
      return [{ skipped: "needs Linux and the Debian package wrk" }];
    }
    const site = join(scratch, "site");
    mkdirSync(site);
    writeFileSync(join(site, "index.html"), PAGE);
    const executable = join(scratch, "http");
    invoke(rizzo("build", join(packageRoot(), "examples", "http.rizz"), "-o", executable));

    const twin = benchPath("peers", "http-server.js");
    const node = await measureServer([process.execPath, twin, "0", site]);
    const rowOf = (server: string, { requestsPerSecond, peakKibibytes }: Result): Row => ({
      server,
      "requests a second": Math.round(requestsPerSecond).toLocaleString("en"),
      "against Node": formatRatio(requestsPerSecond / node.requestsPerSecond),
      "peak memory": `${(peakKibibytes / 1024).toFixed(1)} MiB`,
    });
    return [rowOf("Rizzo", await measureServer([executable, "0", site])), rowOf("Node", node)];
  },
};
