/**
 * Gives each constructor a token of its size, if one is at hand on every path to it, and frees a
 * token on the paths that do not use it. A token never leaves its function, so a frame holds
 * only a bounded number of dead cells.
 */
import { Builder } from "../ir/build.js";
import { surveyOf } from "../ir/analysis/call-graph.js";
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
import { Lifetimes } from "../ir/analysis/lifetimes.js";
import { memo } from "../support/memo.js";
import { flatMapInstructions, mapBlocks, mapBranches } from "../ir/rewrite.js";
import { type LetOf, definitionsIn, isLetOf } from "../ir/walk.js";
import { type JoinedToken, passTokens } from "./joined-tokens.js";

interface Offer {
  readonly token: Variable;
  /** The token itself, if it may be one of several cells. */
  readonly cell: Variable;
  readonly shape: Shape;
}

/** A jump, and what is on offer there. */
interface Arrival {
  readonly jump: Terminator;
  offers: readonly Offer[];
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
  private readonly atLabel = new Map<Label, Arrival[]>();
  readonly joined = new Map<Variable, JoinedToken>();

  constructor(
    private readonly definitions: ReadonlyMap<Variable, Expr>,
    private readonly hasOneSize: boolean,
    private readonly names?: Builder,
  ) {}

  block(block: Block, inherited: readonly Offer[]): Block {
    let offers = inherited;
    const lastJoin = block.instructions.findLastIndex((each) => each.kind === "join");
    const instructions = block.instructions.map((instruction, index): Instruction => {
      if (instruction.kind === "join") {
        const body = this.block(instruction.body, offers);
        offers = this.offersAfter(instruction.label, offers);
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

  private offersAfter(label: Label, before: readonly Offer[]): readonly Offer[] {
    const arrivals = this.atLabel.get(label);
    if (!arrivals) return [];
    const kept = before.filter((offer) => arrivals.every(({ offers }) => offers.includes(offer)));
    for (const each of arrivals) each.offers = each.offers.filter((one) => !before.includes(one));
    const joined = arrivals[0].offers.flatMap(({ shape }) => this.join(label, arrivals, shape));
    return [...joined, ...kept].slice(-MAX_OFFERS);
  }

  /** Takes a token of the shape's size from every arrival, if each has one. */
  private join(label: Label, arrivals: readonly Arrival[], shape: Shape): Offer[] {
    const found = arrivals.map(({ offers }) => offers.find((one) => this.fits(one.shape, shape)));
    if (!this.names || found.includes(undefined)) return [];
    const given = new Map<Terminator, Variable>();
    arrivals.forEach((arrival, index) => {
      given.set(arrival.jump, found[index]!.token);
      arrival.offers = arrival.offers.filter((offer) => offer !== found[index]);
    });
    const param = this.names.variable("token", "token");
    this.joined.set(param, { label, param, given });
    return [{ token: param, cell: param, shape }];
  }

  private use(token: Variable): void {
    this.used.add(token);
    this.joined.get(token)?.given.forEach((source) => this.use(source));
  }

  private terminator(end: Terminator, offers: readonly Offer[]): Terminator {
    if (end.kind === "jump") memo(this.atLabel, end.label, () => []).push({ jump: end, offers });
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
    this.use(token);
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

export function freeSpareTokens(fn: IrFunction): Block {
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
  if (fn.lineage.isSealed) return false;
  return forms.has("construct") && (forms.has("project") || forms.has("case"));
}

/**
 * `withdraw` gives what replaces an instruction whose token no constructor takes. The thesis's
 * rule has no tokens that cross a join point.
 */
export function pairTokens(
  { pool }: Program,
  fn: IrFunction,
  withdraw: (instruction: LetOf<"reset"> | Release) => readonly Instruction[],
  { acrossJoins = false } = {},
): Block {
  const names = acrossJoins ? Builder.extending(fn) : undefined;
  const pairing = new Pairing(definitionsIn(fn.body), pool !== undefined, names);
  const paired = pairing.block(fn.body, []);
  const joined = [...pairing.joined.values()].filter(({ param }) => pairing.used.has(param));
  const body = flatMapInstructions(passTokens(paired, joined), (instruction) => {
    if (instruction.kind !== "release" && !isLetOf(instruction, "reset")) return [instruction];
    const offer = offerIn(instruction);
    return offer && !pairing.used.has(offer.token) ? withdraw(instruction) : [instruction];
  });
  return pairing.used.size > 0 ? freeSpareTokens({ ...fn, body }) : body;
}
