/** Turns a function into linked ops. Nested blocks wait in a list, so any depth of nesting decodes. */
import type { Instruction, Terminator } from "../../src/ir/ir.js";
import type { Code, Handler, Image, Op } from "../model.js";
import { Decoder, type PendingBlock } from "./decode.js";
import { decodeInstruction } from "./instructions.js";
import { createOp } from "./op.js";
import { decodeTerminator } from "./terminators.js";

export function decodeFunction(image: Image, code: Code): void {
  const { params, body, name } = code.source;
  const decoder = new Decoder(image, code);
  for (const param of params) decoder.bind(param);
  decoder.branch(body, code);
  for (const block of decoder.pending) decodeBlock(decoder, name, block);
  image.largestFrame = Math.max(image.largestFrame, decoder.frameSize);
}

function decodeBlock(decoder: Decoder, owner: string, { block, top, target }: PendingBlock): void {
  decoder.top = top;
  // The next op goes after `previous`; at the start and after a join, in `entered`.
  let entered = target;
  let previous: Op | undefined;
  const append = (run: Handler, slots: number, node: Instruction | Terminator): void => {
    const op = createOp(run, slots, node, owner);
    if (previous === undefined) entered.entry = op;
    else previous.next = op;
    previous = op;
  };

  for (const instruction of block.instructions) {
    const slots = decoder.top;
    if (instruction.kind === "join") {
      const after = decoder.declare(instruction.label);
      const body = decoder.branch(instruction.body);
      append(() => body.entry, slots, instruction);
      entered = after;
      previous = undefined;
    } else {
      append(decodeInstruction(decoder, instruction), slots, instruction);
    }
  }
  const slots = decoder.top;
  append(decodeTerminator(decoder, block.end), slots, block.end);
}
