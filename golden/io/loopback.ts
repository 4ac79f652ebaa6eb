/** Loopback sockets that close when their test ends. */
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { connect, createServer, type Server, type Socket } from "node:net";
import { onTestFinished } from "vitest";

const HOST = "127.0.0.1";

function adopt(socket: Socket): Socket {
  onTestFinished(() => void socket.destroy());
  return socket.on("error", () => undefined);
}

/** The port is below those that the system hands out, so no client takes it once it is closed. */
export async function listen(): Promise<{ server: Server; port: number }> {
  for (;;) {
    const port = randomInt(20_000, 32_000);
    const server = createServer({ pauseOnConnect: true });
    try {
      await once(server.listen(port, HOST), "listening");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EADDRINUSE") continue;
      throw error;
    }
    onTestFinished(() => void server.close());
    return { server, port };
  }
}

export async function freePort(): Promise<number> {
  const { server, port } = await listen();
  await once(server.close(), "close");
  return port;
}

/** The next connection. It does not read until it is resumed. */
export async function accept(server: Server): Promise<Socket> {
  const [socket] = (await once(server, "connection")) as [Socket];
  return adopt(socket);
}

export async function dial(port: number): Promise<Socket> {
  const socket = adopt(connect({ port, host: HOST, noDelay: true }));
  await once(socket, "connect");
  return socket;
}

/** Waits for the other side to close or reset the connection. */
export function closing(socket: Socket): Promise<void> {
  return new Promise((resolve) => {
    if (socket.closed) resolve();
    else socket.resume().on("close", () => resolve());
  });
}
