/** Addresses and errors, named as `runtime-c/platform/hosted/net/endpoint.c` names them. */

const LAST_PORT = 65535n;

const CODES: Readonly<Partial<Record<string, string>>> = {
  EACCES: "EACCES",
  EADDRINUSE: "EADDRINUSE",
  EADDRNOTAVAIL: "EADDRNOTAVAIL",
  EAFNOSUPPORT: "EADDRNOTAVAIL",
  ECONNREFUSED: "ECONNREFUSED",
  ECONNRESET: "ECONNRESET",
  EPIPE: "ECONNRESET",
  ENOTCONN: "ECONNRESET",
  EHOSTUNREACH: "EHOSTUNREACH",
  ENETUNREACH: "EHOSTUNREACH",
  EINVAL: "EINVAL",
  EMFILE: "EMFILE",
  ENFILE: "EMFILE",
  ENOBUFS: "ENOBUFS",
  ETIMEDOUT: "ETIMEDOUT",
};

export function errorCode(error: unknown): string {
  return CODES[(error as NodeJS.ErrnoException).code ?? ""] ?? "EIO";
}

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** A host is `localhost` or a numeric address, so that nothing is looked up. */
export async function parseEndpoint(name: string, port: bigint): Promise<Endpoint | undefined> {
  const { isIP } = await import("node:net");
  const host = name === "localhost" ? "127.0.0.1" : name;
  const isValid = isIP(host) !== 0 && !host.includes("%") && port >= 0n && port <= LAST_PORT;
  return isValid ? { host, port: Number(port) } : undefined;
}

export function formatEndpoint(host?: string, port?: number): string {
  return host === undefined ? "" : `${host} ${port}`;
}
