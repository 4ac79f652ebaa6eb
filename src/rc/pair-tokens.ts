/**
 * Gives each constructor a token of its size, if one is at hand on every path to it, and frees a
 * token on the paths that do not use it. A token never leaves its function, so a frame holds
 * only a bounded number of dead cells.
 */
import { surveyOf } from "../ir/call-graph.js";
import type {
  Atom,
  Block,
  Expr,
  Instruction,
  IrFunction,
  Label,
  Let,
  Program,
  Release,
  Shape,
  Terminator,
  Variable,
} from "../ir/ir.js";
import { Lifetimes } from "../ir/lifetimes.js";
import { flatMapInstructions, mapBlocks, mapBranches } from "../ir/rewrite.js";
import { type LetOf, definitionsIn, isLetOf } from "../ir/walk.js";

interface Offer {
  readonly token: Variable;
  readonly cell: Variable;
  readonly shape: Shape;
}

/** How many of the newest tokens are remembered, which keeps the pass linear. */
const MAX_OFFERS = 32;

function offerIn(instruction: Instruction): Offer | undefined {
  if (isLetOf(instruction, "reset")) {
    return {
      token: instruction.targets[0],
      cell: instruction.value.cell,
      shape: instruction.value.shape,
    };
  }
  if (instruction.kind !== "release" || !instruction.token) return undefined;
  return { token: instruction.token, cell: instruction.cell, shape: instruction.shape };
}

class Pairing {
  readonly used = new Set<Variable>();
  /** The offers from outside the loops that are being walked. Only their last round may use one. */
  private outsideLoop: readonly Offer[] = [];
  private readonly atLabel = new Map<Label, readonly Offer[]>();

  constructor(
    private readonly definitions: ReadonlyMap<Variable, Expr>,
    private readonly hasOneSize: boolean,
  ) {}

  block(block: Block, inherited: readonly Offer[]): Block {
    let offers = inherited;
    const lastJoin = block.instructions.findLastIndex((each) => each.kind === "join");
    const instructions = block.instructions.map((instruction, index): Instruction => {
      if (instruction.kind === "join") {
        const body = this.block(instruction.body, offers);
        const arrived = this.atLabel.get(instruction.label) ?? [];
        offers = offers.filter((offer) => arrived.includes(offer));
        return { ...instruction, body };
      }
      const offer = offerIn(instruction);
      if (offer) offers = [...offers.slice(1 - MAX_OFFERS), offer];
      if (!isLetOf(instruction, "construct")) return instruction;
      const isLastRound = block.end.kind === "return" && index > lastJoin;
      const usable = isLastRound
        ? offers
        : offers.filter((each) => !this.outsideLoop.includes(each));
      const chosen = this.choose(usable, instruction);
      if (!chosen) return instruction;
      offers = offers.filter((each) => each !== chosen);
      return this.reusing(chosen, instruction);
    });
    return { instructions, end: this.terminator(block.end, offers) };
  }

  private terminator(end: Terminator, offers: readonly Offer[]): Terminator {
    if (end.kind === "jump") {
      const earlier = this.atLabel.get(end.label) ?? offers;
      this.atLabel.set(
        end.label,
        earlier.filter((offer) => offers.includes(offer)),
      );
    }
    const { outsideLoop } = this;
    if (end.kind === "loop") this.outsideLoop = offers;
    const result = mapBranches(end, (branch) => this.block(branch, offers));
    this.outsideLoop = outsideLoop;
    return result;
  }

  /** Prefers the cell that already holds the most of the new fields, then the newest. */
  private choose(offers: readonly Offer[], { value }: LetOf<"construct">): Offer | undefined {
    let best: Offer | undefined;
    let mostInPlace = 0;
    for (const offer of offers) {
      if (!this.fits(offer.shape, value.shape)) continue;
      const inPlace = value.args.filter((arg, index) =>
        isFieldOf(offer.cell, index, arg, this.definitions),
      ).length;
      if (inPlace < mostInPlace) continue;
      best = offer;
      mostInPlace = inPlace;
    }
    return best;
  }

  private fits(old: Shape, built: Shape): boolean {
    if (this.hasOneSize) return (old.kind === "signal") === (built.kind === "signal");
    return old.kind === built.kind && old.fields.length === built.fields.length;
  }

  private reusing({ token }: Offer, construction: LetOf<"construct">): Let {
    const { shape, args } = construction.value;
    this.used.add(token);
    return {
      ...construction,
      value: { kind: "reuse", token, shape, args, unchanged: args.map(() => false) },
    };
  }
}

/** Whether the atom was read from that field of that cell. */
export function isFieldOf(
  cell: Atom,
  index: number,
  atom: Atom,
  definitions: ReadonlyMap<Variable, Expr>,
): boolean {
  const definition = atom.kind === "variable" ? definitions.get(atom) : undefined;
  return definition?.kind === "project" && definition.cell === cell && definition.index === index;
}

function freeSpareTokens(fn: IrFunction): Block {
  const lifetimes = new Lifetimes(fn);
  return mapBlocks(fn.body, (block, original) => {
    const { place } = block.end;
    const frees = lifetimes
      .endingOnEntry(original)
      .filter((variable) => variable.repr === "token")
      .map((variable): Instruction => ({ kind: "free", variable, place }));
    return frees.length === 0
      ? block
      : { ...block, instructions: [...frees, ...block.instructions] };
  });
}

export function mayReuse(fn: IrFunction): boolean {
  const { forms } = surveyOf(fn);
  return forms.has("construct") && (forms.has("project") || forms.has("case"));
}

/** `withdraw` gives what replaces an instruction whose token no constructor takes. */
export function pairTokens(
  { pool }: Program,
  fn: IrFunction,
  withdraw: (instruction: LetOf<"reset"> | Release) => readonly Instruction[],
): Block {
  const pairing = new Pairing(definitionsIn(fn.body), pool !== undefined);
  const body = flatMapInstructions(pairing.block(fn.body, []), (instruction) => {
    if (instruction.kind !== "release" && !isLetOf(instruction, "reset")) return [instruction];
    const offer = offerIn(instruction);
    return offer && !pairing.used.has(offer.token) ? withdraw(instruction) : [instruction];
  });
  return pairing.used.size > 0 ? freeSpareTokens({ ...fn, body }) : body;
}
