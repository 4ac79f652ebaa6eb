/** The calls and the driver of `std/net`. `runtime-c/platform/hosted/net/` is its twin. */
import type { Socket } from "node:net";
import { type Message, messageOf } from "../../../src/events/events.js";
import type { NET } from "../../../src/ir/features/net.js";
import type { ChannelRow } from "../../../src/ir/outside.js";
import { callsOf, type Feature, type FeatureHost } from "../features/feature.js";
import { Closing } from "./closing.js";
import { errorCode, parseEndpoint } from "./endpoint.js";
import { Listener } from "./listener.js";
import { Stream } from "./stream.js";

export function startNetwork(host: FeatureHost): Feature {
  const sockets = new Map<bigint, Listener | Stream>();
  const unflushed = new Set<Stream>();
  const closing = new Closing();
  let lastNumber = 0n;
  /** The connection that this step's event brought, until it is opened. */
  let offered: bigint | undefined;
  let row: ChannelRow | undefined;

  function wakerOf(number: bigint): () => void {
    const source = {
      next(): Message | undefined {
        const event = sockets.get(number)?.next();
        return event === undefined ? undefined : row && messageOf(row, event, number);
      },
    };
    return () => host.offer(source);
  }

  function addStream(isAccepted: boolean): [bigint, Stream] {
    const number = ++lastNumber;
    const flushLater = (): void => void unflushed.add(stream);
    const stream: Stream = new Stream({ closing, wake: wakerOf(number), flushLater }, isAccepted);
    sockets.set(number, stream);
    return [number, stream];
  }

  function offer(socket: Socket): bigint {
    const [number, stream] = addStream(true);
    stream.attach(socket, socket.remotePort ?? 0);
    offered = number;
    return number;
  }

  function streamOf(number: bigint): Stream | undefined {
    const socket = sockets.get(number);
    return socket instanceof Stream ? socket : undefined;
  }

  function release(number: bigint): void {
    sockets.get(number)?.close();
    sockets.delete(number);
  }

  async function listen(name: string, port: bigint): Promise<string> {
    const endpoint = await parseEndpoint(name, port);
    if (endpoint === undefined) return "FEINVAL";
    const number = lastNumber + 1n;
    const listener = new Listener({ wake: wakerOf(number), offer });
    try {
      await listener.listen(endpoint);
    } catch (error) {
      return `F${errorCode(error)}`;
    }
    lastNumber = number;
    sockets.set(number, listener);
    return String(number);
  }

  async function connect(name: string, port: bigint): Promise<bigint> {
    const endpoint = await parseEndpoint(name, port);
    const net = await import("node:net");
    const [number, stream] = addStream(false);
    if (endpoint === undefined || port === 0n) {
      stream.fail("EINVAL");
    } else {
      const socket = net.connect({ ...endpoint, allowHalfOpen: true, noDelay: true });
      stream.attach(socket, endpoint.port);
    }
    return number;
  }

  function control(number: bigint, order: string): void {
    if (order === "close") sockets.get(number)?.close();
    else if (order === "finish") streamOf(number)?.finish();
    else streamOf(number)?.pause(order === "pause");
  }

  return {
    call: callsOf<typeof NET>({
      net_listen: listen,
      net_connect: connect,
      net_read: (number, lineLimit) => streamOf(number)?.read(Number(lineLimit)),
      net_send: (number, bytes) => streamOf(number)?.send(bytes),
      net_is_congested: (number) => streamOf(number)?.isCongested ?? false,
      net_address: (number, isLocal) => sockets.get(number)?.address(isLocal) ?? "",
      net_control: control,
    }),
    open(address): void {
      row = address.row;
      if (address.argument === offered) offered = undefined;
    },
    close: (address) => release(address.argument),
    endStep(): void {
      if (offered !== undefined) release(offered);
      offered = undefined;
    },
    flush(): void {
      for (const stream of unflushed) stream.flush();
      unflushed.clear();
    },
    stop(): Promise<void> {
      for (const number of sockets.keys()) release(number);
      return closing.drain(() => host.isInterrupted());
    },
  };
}
