/**
 * What the simulator and `runtime-c/platform/hosted/foreign/helper.c` say to each other. A frame is a
 * subject, an integer, a float and the size of the text that follows, in 8 bytes each.
 *
 * A request's subject is `CLOSE`, `TAKE` or the index of a call, whose integer counts the frames of
 * arguments that follow. An answer's subject is `RESULT` or the index of a channel.
 */
import type { OutsideType, OutsideValue } from "../../../src/ir/outside.js";

/** Closes the handle of this number. */
export const CLOSE = -1;
/** Asks for one event, whenever there is one. */
export const TAKE = -2;
export const RESULT = -1;

const HEAD_BYTES = 32;

export interface Frame {
  readonly subject: number;
  readonly integer: bigint;
  readonly real: number;
  readonly text: string;
}

export function encodeFrame(subject: number, value: OutsideValue): Buffer {
  const text = typeof value === "string" ? value : "";
  const bytes = Buffer.alloc(HEAD_BYTES + text.length);
  bytes.writeBigInt64LE(BigInt(subject), 0);
  if (typeof value === "bigint" || typeof value === "boolean") {
    bytes.writeBigInt64LE(BigInt(value), 8);
  }
  if (typeof value === "number") bytes.writeDoubleLE(value, 16);
  bytes.writeBigInt64LE(BigInt(text.length), 24);
  bytes.write(text, HEAD_BYTES, "latin1");
  return bytes;
}

export function valueIn({ integer, real, text }: Frame, type: OutsideType): OutsideValue {
  const values = { unit: null, int: integer, handle: integer, bool: integer !== 0n };
  return { ...values, float: real, string: text }[type];
}

/** Gives a function that takes the socket's bytes as they come. */
export function frameReader(onFrame: (frame: Frame) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let held = 0;
  let needed = HEAD_BYTES;
  return (chunk) => {
    chunks.push(chunk);
    held += chunk.length;
    while (held >= needed) {
      const bytes = Buffer.concat(chunks);
      needed = HEAD_BYTES + Number(bytes.readBigInt64LE(24));
      if (held < needed) return;
      const frame = {
        subject: Number(bytes.readBigInt64LE(0)),
        integer: bytes.readBigInt64LE(8),
        real: bytes.readDoubleLE(16),
        text: bytes.toString("latin1", HEAD_BYTES, needed),
      };
      chunks = [bytes.subarray(needed)];
      held -= needed;
      needed = HEAD_BYTES;
      onFrame(frame);
    }
  };
}
