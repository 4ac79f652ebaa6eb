/** Talking to the servers that use `std/net`. */
import { closing, dial } from "./loopback.js";
import { type Process, Transcript } from "./process.js";

const ANNOUNCEMENT = /listening on port (\d+)\n/;

/** The port that a server took, once it has said so. */
export async function portOf(server: Process): Promise<number> {
  await server.stdout.until(ANNOUNCEMENT);
  return Number(ANNOUNCEMENT.exec(server.stdout.text)?.[1]);
}

/** All that the server sends to a client that says this and no more. */
export async function ask(port: number, text: string): Promise<string> {
  const client = await dial(port);
  const reply = new Transcript(client);
  await closing(client.end(text));
  return reply.text;
}
