/** `rizzo playground`: serves the page, or writes it. */
import { once } from "node:events";
import { existsSync, mkdirSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { accessing, describeError, EXIT_STATUS, usageFailure } from "../../host/failure.js";
import { disk } from "../../host/files.js";
import { writeOutput } from "../../host/outputs.js";
import { print } from "../../host/print.js";
import { printNote } from "../../host/report.js";
import { renderPlayground } from "./page.js";

const LOOPBACK = "127.0.0.1";
const MAX_PORT = 65535;
const PAGE_NAME = "index.html";
/** Tells an earlier copy of the page from a page of the user's own. */
const TITLE = "<title>Rizzo playground</title>";

function writePage(folder: string): void {
  const path = join(folder, PAGE_NAME);
  if (existsSync(path) && !Buffer.from(disk.read(path)).includes(TITLE)) {
    throw usageFailure(`${path} exists, and is not the playground`, "name another folder");
  }
  accessing("write", folder, () => mkdirSync(folder, { recursive: true }));
  writeOutput(path, renderPlayground());
  printNote(`wrote ${path}`);
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_PORT) return Number(text);
  throw usageFailure(`--port takes a number up to ${MAX_PORT}, not \`${text}\``);
}

/** No request reaches the disk: there is one page, and it is in memory. */
function respond(
  page: Buffer,
  { method, url = "" }: IncomingMessage,
  response: ServerResponse,
): void {
  if (method !== "GET" && method !== "HEAD") {
    response.writeHead(405, { Allow: "GET, HEAD" }).end();
  } else if (["/", `/${PAGE_NAME}`].includes(url.split("?")[0])) {
    response.writeHead(200, { "Content-Type": "text/html; charset=utf-8" }).end(page);
  } else {
    response.writeHead(404).end();
  }
}

async function servePage(port: number): Promise<void> {
  const page = Buffer.from(renderPlayground());
  const server = createServer((request, response) => respond(page, request, response));
  await once(server.listen(port, LOOPBACK), "listening").catch((error: unknown) => {
    const hint = "without --port, any free port is taken";
    throw usageFailure(`cannot serve on port ${port}: ${describeError(error)}`, hint);
  });
  print(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  printNote("open this link in a browser; Ctrl-C ends the server");
  await once(server, "close");
}

export async function playground(args: { output?: string; port?: string }): Promise<number> {
  if (args.output === undefined) await servePage(parsePort(args.port ?? "0"));
  else writePage(args.output);
  return EXIT_STATUS.success;
}
