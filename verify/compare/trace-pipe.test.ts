import { randomUUID } from "node:crypto";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { servePipe } from "./trace-pipe.js";

/** Elsewhere a socket stands in for the named pipe of Windows. */
const newAddress = () =>
  join(process.platform === "win32" ? "\\\\.\\pipe" : tmpdir(), `rizzo-${randomUUID()}`);

test("a served pipe gives all that its writer wrote, even once that has ended", async () => {
  const pipe = await servePipe(newAddress());
  const writer = connect(pipe.path).end("one\ntwo\n").resume();
  pipe.follow(new Promise((resolve) => writer.on("close", resolve)));
  expect(await text(pipe.stream)).toBe("one\ntwo\n");
});

test("it ends if the writer never opens it", async () => {
  const pipe = await servePipe(newAddress());
  pipe.follow(Promise.resolve());
  expect(await text(pipe.stream)).toBe("");
});
