/** What a program sends to a port arrives, however the peer behaves and however the run ends. */
import { once } from "node:events";
import { describe, expect, onTestFinished, test } from "vitest";
import { BACK_ENDS, commandOf, start } from "./back-ends.js";
import { accept, closing, listen } from "./loopback.js";
import { Process, Transcript } from "./process.js";

const LINE = "x".repeat(99);
const COUNT = 20_000;

async function startSending(backEnd, count = COUNT) {
  const sender = await start(backEnd, "send-and-end");
  const { server, port } = await listen();
  sender.send(`${port}\n`);
  const peer = await accept(server);
  sender.send(`${LINE}\n`.repeat(count));
  return { sender, peer, port };
}

/** Answers each piece, and rests after it. Gives the lines that came before the end. */
async function readSlowly(peer) {
  const received = new Transcript(peer);
  peer.on("data", () => {
    peer.write("ok\n");
    peer.pause();
    setTimeout(() => peer.resume(), 15);
  });
  await closing(peer);
  return received.text.split("\n").filter((line) => line === `${LINE}0`).length;
}

const warning = (port, reason) =>
  `rizzo: warning: gave up sending to port ${port}, which ${reason}\n`;

describe.each(BACK_ENDS)("on %s", (backEnd) => {
  async function interrupt(sender) {
    await sender.exchange("mark\n", "mark");
    return sender.kill("SIGINT");
  }

  test.each([
    ["the end of input", (sender) => sender.finish(), 0],
    ["quit_at", (sender) => (sender.send("quit\n"), sender.ended), 0],
    ["a runtime error", (sender) => sender.finish("fail\n"), 1],
    ["an interrupt", interrupt, "SIGINT"],
  ])("a slow peer that replies gets all after %s", async (_, end, status) => {
    const { sender, peer } = await startSending(backEnd);
    const [lines, ending] = await Promise.all([readSlowly(peer), end(sender)]);
    expect([lines, ending.status]).toEqual([COUNT, status]);
    expect(ending.stderr).not.toContain("warning");
  });

  test("a peer that floods before it reads gets all", async () => {
    const { sender, peer } = await startSending(backEnd);
    const ending = sender.finish();
    await new Promise((resolve) => peer.write(Buffer.alloc(32 * 1024 * 1024), resolve));
    expect(await readSlowly(peer)).toBe(COUNT);
    expect(await ending).toMatchObject({ status: 0, stderr: "" });
  });

  test("a peer that has all and never closes does not hold the program", async () => {
    const { sender, peer } = await startSending(backEnd, 10);
    expect(await sender.finish()).toMatchObject({ status: 0, stderr: "" });
    expect(await readSlowly(peer)).toBe(10);
  });

  test.runIf(process.platform === "linux")("bytes that the system still holds count", async () => {
    const { sender, port } = await startSending(backEnd, 10_000);
    expect((await sender.finish()).stderr).toBe(warning(port, "stopped reading"));
  });

  test("a last line to a peer that has closed is not lost silently", async () => {
    const { sender, peer, port } = await startSending(backEnd, 0);
    await once(peer.resume(), "data");
    await once(peer.destroy(), "close");
    const { stderr } = await sender.finish("last\n");
    expect(stderr).toBe(warning(port, "closed the connection early"));
  });

  test.each([true, false])("finished connections close; peers stay open: %s", async (stay) => {
    const { server, port } = await listen();
    const received = [];
    const allEnded = new Promise((resolve) => {
      server.on("connection", (peer) => {
        onTestFinished(() => void peer.destroy());
        peer.allowHalfOpen = stay;
        const transcript = new Transcript(peer);
        peer.resume().on("end", () => received.push(transcript.text) === 400 && resolve());
      });
    });
    const command = await commandOf(backEnd, "one-shots");
    const sender = new Process(["sh", "-c", 'ulimit -n 256; exec "$@"', "sh", ...command]);
    sender.send(`${port}\n`.repeat(400));
    await Promise.race([allEnded, sender.ended]);
    expect(await sender.finish()).toMatchObject({ status: 0, stderr: "" });
    expect(received).toEqual(Array(400).fill(`${port}\n`));
  });
});
