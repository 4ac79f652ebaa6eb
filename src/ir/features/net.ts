/** The rows behind `std/net`. A socket is a listener or a connection, and is named by a number. */
export const NET = {
  calls: {
    /** A host and a port. Gives the listener's number, or `F` and an error's code. */
    net_listen: { params: ["string", "int"], result: "string" },
    /** Gives the connection's number at once. A failure is its first event. */
    net_connect: { params: ["string", "int"], result: "int" },
    /** Starts a connection's events: lines up to a size, or for 0, bytes as they come. */
    net_read: { params: ["int", "int"], result: "unit" },
    net_send: { params: ["int", "string"], result: "unit" },
    net_is_congested: { params: ["int"], result: "bool" },
    /** Our own end, or else the peer's: a host, a space and a port. Empty if there is none. */
    net_address: { params: ["int", "bool"], result: "string" },
    /** `pause`, `resume`, `finish` or `close`. */
    net_control: { params: ["int", "string"], result: "unit" },
  },
  channels: {
    /** `stdlib/std/net.rizz` lists its events. */
    socket: { value: "string", argument: { least: 1n, most: 2n ** 63n - 1n } },
  },
} as const;
