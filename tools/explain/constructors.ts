/** Which constructors reuse which matched cell. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { Expr, IrFunction, Shape, Variable } from "../../src/ir/ir.js";
import { memo } from "../../src/support/memo.js";
import { type Node, definitionsIn, forEachNode, isLetOf } from "../../src/ir/walk.js";
import { type Annotation, describePlace } from "./annotation.js";
import type { Compiled, Copy } from "./compiled.js";
import { describeCell, writtenName } from "./names.js";
import type { Ledger } from "../../src/ir/check/ledger.js";

/** An instruction that gives a cell as a token, if the cell is unique. */
export interface TokenSource {
  readonly token: Variable;
  readonly cell: Variable;
  readonly shape: Shape;
}

export function tokenSourceIn(node: Node): TokenSource | undefined {
  if (isLetOf(node, "reset")) return { ...node.value, token: node.targets[0] };
  return node.kind === "release" && node.token ? { ...node, token: node.token } : undefined;
}

const tokenMakers = new WeakMap<IrFunction, Map<Variable, Node>>();

/** The instruction that gives the token; for one that crosses a join point, on the last path. */
export function makerOf(fn: IrFunction, token: Variable): Node | undefined {
  const makers = memo(tokenMakers, fn, () => {
    const found = new Map<Variable, Node>();
    forEachNode(fn.body, (node) => {
      const source = tokenSourceIn(node);
      if (source) found.set(source.token, node);
      if (node.kind !== "jump") return;
      node.args.forEach((arg, index) => {
        const maker = arg.kind === "variable" && found.get(arg);
        if (maker) found.set(node.label.params[index], maker);
      });
    });
    return found;
  });
  return makers.get(token);
}

const definitions = new WeakMap<IrFunction, Map<Variable, Expr>>();

/** For a constructor that allocates, a matched cell of its shape that the function only borrows. */
export function borrowedMatchAt(ledger: Ledger, { fn, node }: Copy): Variable | undefined {
  if (!isLetOf(node, "construct") || node.value.shape.kind !== "data") return undefined;
  const { shape, args } = node.value;
  const known = memo(definitions, fn, () => definitionsIn(fn.body));
  for (const variable of ledger.variablesAt(fn, node).reverse()) {
    const read = known.get(variable);
    if (read?.kind !== "project" || read.cell.kind !== "variable") continue;
    const isAlike = read.shape.name === shape.name && read.shape.fields.length === args.length;
    if (isAlike && !args.includes(read.cell) && ledger.isLoan(fn, node, read.cell)) {
      return read.cell;
    }
  }
  return undefined;
}

function explainReuse({ fn, node }: Copy, span: Span): Annotation | undefined {
  const maker = isLetOf(node, "reuse") ? makerOf(fn, node.value.token) : undefined;
  const source = maker && tokenSourceIn(maker);
  if (!maker || !source) return undefined;
  const isCertain = maker.kind === "release" && maker.unique;
  const condition = isCertain ? "which is always unique" : "if nothing else holds it";
  const where = describePlace(maker.place, span);
  const detail = `it is built in the \`${source.shape.name}\` cell given up at ${where}, ${condition}`;
  const name = writtenName(source.cell, span) ?? `the matched ${describeCell(source.shape)}`;
  return { kind: "reuses", span, label: `reuses ${name}`, detail };
}

export function explainConstructor(span: Span, compiled: Compiled): Annotation | undefined {
  const copies = compiled.copiesAt(span);
  const reuse = copies.map((copy) => explainReuse(copy, span)).find((found) => found);
  const allocates = copies.find(({ node }) => isLetOf(node, "construct"));
  if (reuse) {
    return allocates ? { ...reuse, detail: `${reuse.detail}; elsewhere it allocates` } : reuse;
  }
  if (!allocates) return undefined;
  const borrowed = borrowedMatchAt(compiled.ledger, allocates);
  const name = borrowed && writtenName(borrowed, span);
  const detail = borrowed
    ? `the matched ${name ? `\`${name}\`` : "value"} is only borrowed, so its cell cannot be reused`
    : "no matched cell of its size is given up before it";
  return { kind: "allocates", span, label: "allocates", detail };
}
