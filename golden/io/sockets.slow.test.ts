import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/events/limits.js";
import { BACK_ENDS, commandOf, hasCompiler, hasTool, start, type BackEnd } from "./back-ends.js";
import { accept, closing, dial, freePort, listen } from "./loopback.js";
import { Process, Transcript } from "./process.js";

const hasValgrind = await hasTool("valgrind", /valgrind/, "the leak checks of live input");
const MEGABYTE_LINE = `${"x".repeat(1024 * 1024 - 1)}\n`;

async function serve(backEnd: BackEnd, wrapper: string[] = []) {
  const server = new Process([...wrapper, ...(await commandOf(backEnd, "server"))]);
  const port = await freePort();
  await server.exchange(`${port}\n`, "listening");
  return { server, port };
}

async function startSender(backEnd: BackEnd) {
  const sender = await start(backEnd, "sender");
  const { server, port } = await listen();
  sender.send(`${port}\n`);
  return { sender, port, peer: await accept(server) };
}

describe.each(BACK_ENDS)("listening on %s", (backEnd) => {
  test("250 clients at once keep their lines apart", async () => {
    const { server, port } = await serve(backEnd);
    const clients = await Promise.all(Array.from({ length: 250 }, () => dial(port)));
    clients.forEach((client, index) => client.write(`first ${index}\r\nlast `));
    for (const index of clients.keys()) await server.stdout.until(`first ${index}\n`);
    clients.forEach((client, index) => client.end(`${index}`));
    for (const index of clients.keys()) await server.stdout.until(`last ${index}\n`);
    const { stdout } = await server.finish("close\n");
    const sent = clients.flatMap((_, index) => [`first ${index}`, `last ${index}`]);
    expect(stdout.split("\n").slice(2, -2).sort()).toEqual(sent.sort());
  });

  test("a client beyond the limit is refused, and the others are served", async () => {
    const { server, port } = await serve(backEnd);
    const first = await dial(port);
    for (let count = 1; count < 1000; count++) await dial(port);
    await closing(await dial(port));
    first.write("served\n");
    await server.stdout.until("served");
    const { stderr } = await server.finish("close\n");
    expect(stderr).toBe("rizzo: warning: refusing clients beyond 1000 at once\n");
  });

  test("clients that stall, reset or send too long a line harm no other", async () => {
    const { server, port } = await serve(backEnd);
    (await dial(port)).write("stalled");
    const resetting = await dial(port);
    resetting.write("\0\xff\nunfinished", "latin1");
    await server.stdout.until("\xff\n");
    resetting.resetAndDestroy();
    await server.stdout.until("unfinished\n");
    const endless = await dial(port);
    endless.write("x".repeat(LIMITS.maxLineBytes + 2));
    await closing(endless);
    (await dial(port)).write("served\n");
    await server.stdout.until("served");
    expect(await server.finish("close\n")).toEqual({
      status: 0,
      stdout: "closed\nlistening\n\0\xff\nunfinished\nserved\nclosed\n",
      stderr: `rizzo: warning: dropped a client of port ${port}: a line of input is longer than 16 MiB\n`,
    });
  });

  test("a flooding client starves neither another nor the console", async () => {
    const { server, port } = await serve(backEnd);
    const flooder = await dial(port);
    const flood = () => flooder.write("flood\n".repeat(1_000_000));
    flooder.on("drain", flood);
    flood();
    await server.stdout.until("flood");
    (await dial(port)).write("served\n");
    await server.stdout.until("served");
    expect((await server.finish("close\n")).status).toBe(0);
  });

  test("a port closes with its clients, and opens again at once", async () => {
    const { server, port } = await serve(backEnd);
    const client = await dial(port);
    client.write("before\n");
    await server.stdout.until("before");
    await server.exchange(`close\n${port}\n`, "before\nclosed\nlistening\n");
    await closing(client);
    server.child.stdin.end();
    (await dial(port)).write("after\n");
    await server.stdout.until("after");
    expect(await server.kill("SIGINT")).toMatchObject({ status: "SIGINT", stderr: "" });
  });

  test("a port in use is a runtime error", async () => {
    const { port } = await listen();
    const { status, stderr } = await (await start(backEnd, "server")).finish(`${port}\n`);
    expect(stderr).toMatch(/server.rizz:4:\d+: /);
    expect(stderr).toContain(`runtime error: cannot listen on port ${port}: it is in use\n`);
    expect(status).toBe(1);
  });
});

describe.each(BACK_ENDS)("sending on %s", (backEnd) => {
  test("a peer that reads late, and talks back, gets every line", async () => {
    const { sender, peer } = await startSender(backEnd);
    peer.write("a reply\n");
    const lines = MEGABYTE_LINE.repeat(12);
    sender.child.stdin.end(lines);
    await sender.stdout.until("13\n");
    const received = new Transcript(peer);
    await closing(peer);
    expect(received.text === `hello\n${lines}`).toBe(true);
    expect(await sender.ended).toMatchObject({ status: 0, stderr: "" });
  });

  test("a peer that goes away does not end the program", async () => {
    const { sender, peer, port } = await startSender(backEnd);
    await sender.stdout.until("1\n");
    peer.resetAndDestroy();
    await sender.exchange("a\n", "2\n");
    expect(await sender.finish("b\n")).toEqual({
      status: 0,
      stdout: "1\n2\n3\n",
      stderr: `rizzo: warning: gave up sending to port ${port}, which closed the connection early\n`,
    });
  });

  test("a refused connection is a runtime error", async () => {
    const sender = await start(backEnd, "sender");
    const port = await freePort();
    const { status, stderr } = await sender.finish(`${port}\n`);
    expect(stderr).toContain(`runtime error: cannot connect to port ${port}: connection refused\n`);
    expect(status).toBe(1);
  });

  test("a program can connect to its own port", async () => {
    const program = await start(backEnd, "own-port");
    const stdout = Array.from({ length: 101 }, (_, count) => `${count}\n`).join("");
    expect(await program.finish(`${await freePort()}\n`)).toEqual({
      status: 0,
      stdout,
      stderr: "",
    });
  });
});

// One test, so that the back ends sit out their patience together.
test("a peer that never reads is given up", async () => {
  const runs = BACK_ENDS.map(async (backEnd) => {
    const { sender, port } = await startSender(backEnd);
    const { status, stdout, stderr } = await sender.finish(MEGABYTE_LINE.repeat(40));
    expect(stderr).toBe(`rizzo: warning: gave up sending to port ${port}, which stopped reading\n`);
    expect([status, stdout.endsWith("41\n")]).toEqual([0, true]);
  });
  await Promise.all(runs);
});

const canCheckLeaks = hasCompiler && hasValgrind && process.env.RIZZO_SANITIZE !== "1";

test.runIf(canCheckLeaks)("a server leaves no memory in use", async () => {
  const { server, port } = await serve("build", ["valgrind"]);
  (await dial(port)).write("served\nunfinished");
  await server.stdout.until("served");
  const { stderr } = await server.finish("close\n");
  expect(stderr).toContain("in use at exit: 0 bytes");
  expect(stderr).toContain("ERROR SUMMARY: 0 errors");
});
