import { readFileSync } from "node:fs";

const TCP_ROW = /^ *\d+: \w+:(\w+) \w+:(\w+) \w+ (\w+):/gm;

/** The bytes that were written to a socket, and that its peer's system has not yet got. */
export type Unacknowledged = (localPort: number, remotePort: number) => number;

/** Node cannot ask a socket, but Linux lists them all. Elsewhere the answer is always 0. */
export function readUnacknowledged(): Unacknowledged {
  const queued = new Map<string, number>();
  for (const [, local, remote, bytes] of readTcpTable().matchAll(TCP_ROW)) {
    // The end of the stream counts as one byte, once our side is shut.
    const count = parseInt(bytes, 16) - 1;
    if (count > 0) queued.set(`${parseInt(local, 16)} ${parseInt(remote, 16)}`, count);
  }
  return (localPort, remotePort) => queued.get(`${localPort} ${remotePort}`) ?? 0;
}

function readTcpTable(): string {
  try {
    return readFileSync("/proc/net/tcp", "latin1");
  } catch {
    return "";
  }
}
