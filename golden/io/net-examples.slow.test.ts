import { execa } from "execa";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hasCompiler, pathHere, scratchPath } from "./back-ends.js";
import { closing, dial } from "./loopback.js";
import { ask, portOf } from "./net-servers.js";
import { Process, Transcript } from "./process.js";

const CHAT = pathHere("../../examples/chat.rizz");
const HTTP = pathHere("../../examples/http.rizz");
const CLIENTS = 50;

function rizzo(args: string[], input = "") {
  return execa(process.execPath, [pathHere("../../bin/rizzo.js"), ...args], { input });
}

async function launch(source: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  const executable = scratchPath();
  await rizzo(["build", source, "-o", executable]);
  const server = new Process([executable, ...args], env);
  return { server, port: await portOf(server) };
}

describe.runIf(hasCompiler)("the network examples", () => {
  test("a native chat of 50 clients replays under diff, and backwards in the debugger", async () => {
    const recording = scratchPath().replaceAll(" ", "-");
    const { server, port } = await launch(CHAT, ["0"], { RIZZO_OPTIONS: `--record ${recording}` });
    const clients = await Promise.all(Array.from({ length: CLIENTS }, () => dial(port)));
    const heard = clients.map((client) => new Transcript(client));
    await server.stdout.until(`${CLIENTS} in the room`);
    const lines = clients.map((_, index) => `hello from ${index}`);
    clients.forEach((client, index) => client.write(`${lines[index]}\n`));
    for (const [index, transcript] of heard.entries()) {
      await transcript.until(new RegExp(`^(.*\n){${CLIENTS - 1}}`));
      expect(transcript.text.trimEnd().split("\n").sort()).toEqual(
        lines.toSpliced(index, 1).sort(),
      );
    }
    await Promise.all(clients.map((client) => closing(client.end())));
    await server.stdout.until("\n1 in the room\n0 in the room");
    const { stdout } = await server.kill("SIGINT");

    const replay = ["--events", recording];
    expect((await rizzo(["sim", CHAT, ...replay])).stdout).toBe(stdout.trimEnd());
    // A client joins, speaks and ends, and each of those is passed on in a step of its own.
    expect((await rizzo(["diff", CHAT, ...replay])).stdout).toMatch(/The runs agree.* 300 steps/);

    const orders = "break hear\ncontinue\ncontinue\ndelete\ncontinue\nbreak hear\n";
    const backwards = "reverse-continue\nprint news\nreverse-continue\ngoto 0\n";
    const session = await rizzo(["debug", CHAT, "-O0", ...replay], orders + backwards);
    expect(session.stdout).toMatch(/0 in the room[^]*step 300[^]*Gone\([^]*step 298[^]*\[0\]/);
  });

  test("the web server serves its folder, and nothing else", async () => {
    const outer = scratchPath();
    const folder = join(outer, "site");
    mkdirSync(join(folder, "part"), { recursive: true });
    const large = "0123456789".repeat(300_000);
    writeFileSync(join(folder, "index.html"), "front");
    writeFileSync(join(folder, "a b.txt"), large);
    writeFileSync(join(outer, "site-secret"), "secret");
    symlinkSync("../site-secret", join(folder, "out"));
    symlinkSync("..", join(folder, "up"));
    symlinkSync("index.html", join(folder, "in"));
    const { port } = await launch(HTTP, ["0", folder]);
    const get = (target: string, headers = "") => `GET ${target} HTTP/1.1\r\n${headers}\r\n`;

    (await dial(port)).write("GET /stalled HT");
    const replies = await ask(port, get("/a%20b.txt?x=1") + get("/") + get("/in"));
    const bodies = replies.split(/HTTP\/1.1 200 OK\r\n[^]*?\r\n\r\n/);
    expect(bodies).toEqual(["", large, "front", "front"]);

    const refusals = [
      [get("/../site-secret"), 403],
      [get("/%2e%2e%2fsite-secret"), 403],
      [get("/out"), 403],
      [get("/up/site-secret"), 403],
      [get("/index.html%00"), 404],
      [get("/part"), 404],
      [get("/%zz"), 400],
      [get(`/${"x".repeat(100_000)}`), 414],
      [get("/", `A: ${"x".repeat(100_000)}\r\n`), 431],
      [get("/", "A: b\r\n".repeat(101)), 431],
      [get("/", "Content-Length: 5\r\n"), 413],
      ["POST / HTTP/1.1\r\n\r\n", 501],
    ] as const;
    for (const [request, status] of refusals) {
      expect((await ask(port, request)).slice(0, 12), request.slice(0, 40)).toBe(
        `HTTP/1.1 ${status}`,
      );
    }
  });
});
