/** A tree for people to read: a line for each node, with its parts indented below it. */

export interface Outline {
  readonly text: string;
  readonly parts: readonly Outline[];
}

export function outline(text: string, parts: readonly Outline[] = []): Outline {
  return { text, parts };
}

/** Says what a node is to its parent, as in `then: name x`. */
export function labelled(label: string, { text, parts }: Outline): Outline {
  return { text: `${label}: ${text}`, parts };
}

/** A blank line stands between two trees. */
export function printOutlines(trees: readonly Outline[]): string {
  const lines: string[] = [];
  const write = ({ text, parts }: Outline, margin: string): void => {
    lines.push(margin + text);
    for (const part of parts) write(part, `${margin}  `);
  };
  for (const tree of trees) {
    write(tree, "");
    lines.push("");
  }
  return lines.join("\n");
}
