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
});
