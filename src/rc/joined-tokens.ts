/** Tokens that cross a join point as a parameter, because each jump to it has one of its own. */
import type { Block, Label, Terminator, Variable } from "../ir/ir.js";
import { mapBlocks } from "../ir/rewrite.js";

export interface JoinedToken {
  readonly label: Label;
  readonly param: Variable;
  /** What each jump to the label gives. */
  readonly given: ReadonlyMap<Terminator, Variable>;
}

function withTokens(label: Label, tokens: readonly JoinedToken[]): Label {
  const params = [...label.params, ...tokens.map(({ param }) => param)];
  const borrowed = label.borrowed && [...label.borrowed, ...tokens.map(() => false)];
  return { ...label, params, borrowed };
}

export function passTokens(body: Block, joined: readonly JoinedToken[]): Block {
  if (joined.length === 0) return body;
  const changes = new Map<Label, { label: Label; tokens: JoinedToken[] }>();
  for (const token of joined) {
    const tokens = [...(changes.get(token.label)?.tokens ?? []), token];
    changes.set(token.label, { label: withTokens(token.label, tokens), tokens });
  }
  return mapBlocks(body, (block) => {
    const instructions = block.instructions.map((each) => {
      const change = each.kind === "join" && changes.get(each.label);
      return change ? { ...each, label: change.label } : each;
    });
    const { end } = block;
    const change = end.kind === "jump" && changes.get(end.label);
    if (!change) return { instructions, end };
    const args = [...end.args, ...change.tokens.map(({ given }) => given.get(end)!)];
    return { instructions, end: { ...end, label: change.label, args } };
  });
}
