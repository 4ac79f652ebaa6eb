import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { BACK_ENDS, start, type BackEnd } from "./back-ends.js";
import { closing, dial } from "./loopback.js";
import { ask, portOf } from "./net-servers.js";
import { Transcript } from "./process.js";

const MEGABYTE = 1024 * 1024;

async function serve(backEnd: BackEnd) {
  const server = await start(backEnd, "net-server");
  return { server, port: await portOf(server) };
}

describe.each(BACK_ENDS)("std/net on %s", (backEnd) => {
  test("a client half-closes, hears replies, and gets errors as values", async () => {
    const { stdout, stderr, status } = await (await start(backEnd, "net-client")).finish();
    const lines = stdout.trimEnd().split("\n");
    // The two ends learn of the connection in either order.
    expect([lines[0], ...lines.slice(1, 3).sort(), ...lines.slice(3)]).toEqual([
      'Error({ code = "EADDRINUSE", message = "the port is in use" })',
      "Connected",
      'Some("127.0.0.1")',
      'Received("ONE")',
      'Received("TWO")',
      'Received("no ending")',
      "Ended",
      'Failed({ code = "ECONNREFUSED", message = "the connection was refused" })',
      expect.stringContaining("EINVAL"),
    ]);
    expect([stderr, status]).toEqual(["", 0]);
  });

  test("a server keeps its limits, and delivers before each kind of close", async () => {
    const { server, port } = await serve(backEnd);
    expect(await ask(port, "a\r\n\xe9\n\nlast")).toBe("a\n\xc3\xa9\n\nlast\nbye\n");
    const longest = "x".repeat(100);
    expect(await ask(port, `${longest}\r\n${longest}x\nlost\n`)).toBe(`${longest}\nEMSGSIZE\n`);

    (await dial(port)).write("flood\n");
    await server.stdout.until("ENOBUFS");

    // Twice the limit on unsent bytes, asked for at once by a client that is not yet reading.
    const greedy = await dial(port);
    greedy.end("much\n".repeat(32));
    expect(await ask(port, "served\n")).toBe("served\nbye\n");
    const taken = new Transcript(greedy);
    await closing(greedy);
    expect(taken.text.length).toBe(32 * MEGABYTE + "bye\n".length);

    // Input that is left unread must not reset the connection.
    const unread = "unread\n".repeat(50_000);
    expect((await ask(port, `close\n${unread}`)).length).toBe(8 * MEGABYTE);
    expect((await ask(port, `quit\n${unread}`)).length).toBe(8 * MEGABYTE);
    const { stdout, stderr, status } = await server.ended;
    expect([stdout.split("\n").slice(1), stderr, status]).toEqual([
      ["EMSGSIZE", "ENOBUFS", ""],
      "",
      0,
    ]);
  });

  test.runIf(existsSync("/proc/self/fd"))("connections that go leave no descriptor", async () => {
    const { server, port } = await serve(backEnd);
    const descriptors = () => readdirSync(`/proc/${server.child.pid}/fd`).length;
    const resident = await dial(port);
    resident.write("here\n");
    await new Transcript(resident).until("here");
    const before = descriptors();
    const clients = await Promise.all(Array.from({ length: 200 }, () => dial(port)));
    clients.forEach((client, index) => (index % 2 ? client.resetAndDestroy() : client.end("x")));
    await Promise.all(clients.map(closing));
    await vi.waitFor(() => expect(descriptors()).toBe(before), { timeout: 10_000 });
  });
});
