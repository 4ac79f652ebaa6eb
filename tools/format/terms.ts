/**
 * The style of expressions, patterns and types. Each method takes its tokens from the cursor, so it
 * must build its parts in the order in which they stand.
 */
import { builders } from "prettier/doc";
import type { BindingSyntax, LetSyntax, Syntax, TypeSyntax } from "../../grammar/tree.js";
import type { Locator } from "../../src/support/locator.js";
import { MAX_NESTING, nestingError } from "../../src/syntax/limits.js";
import type { Cursor, Doc } from "./cursor.js";
import { hangs, isCollection, isLiteral, isPipeline, operandsOf } from "./shapes.js";
import type { Binary, Kind, Node } from "./shapes.js";

const { align, breakParent, group, hardline, ifBreak, indent, indentIfBreak, line, softline } =
  builders;

/** A level of nesting may be two nodes, such as a call and the parentheses of its argument. */
const MAX_DEPTH = 2 * MAX_NESTING;

/** A `body` starts a line if it takes several. An `item` stands directly in brackets. */
type Place = "body" | "item" | "other";

export class Terms {
  private depth = 0;

  constructor(
    private readonly at: Cursor,
    private readonly locator: Locator,
  ) {}

  /** Its lines belong to the caller's group, which may hold an `in` too. */
  binding(tree: BindingSyntax | LetSyntax): Doc {
    const { at } = this;
    const name = tree.kind === "pattern" ? this.node(tree.pattern) : [at.take(), at.spaced()];
    const params = tree.kind === "function" ? this.params(tree.params) : "";
    const annotation = tree.annotation ? group(indent(this.annotation(tree.annotation, line))) : "";
    const value = tree.kind === "function" ? tree.body : tree.value;
    if (value.kind === "external") return [name, annotation];
    const head = [name, params, annotation, at.spaced()];
    if (bindsCollection(tree)) return [head, this.hanging(value)];
    if (value.kind !== "lambda") return [head, this.below(value)];
    return [head, at.gap(" "), this.lambdaHead(value), this.below(value.body)];
  }

  annotation(type: TypeSyntax, space: Doc = " "): Doc {
    return [this.at.gap(space), this.at.take(), this.after(" ", type)];
  }

  /** What follows `=`, `->`, `then` or `else`: on the same line if it fits, or else indented. */
  body(node: Node): Doc {
    return node.kind === "lambda" ? this.hanging(node) : group(this.below(node));
  }

  /** Brackets around a list with commas. `padding` stands just inside them. */
  bracketed<Item>(items: readonly Item[], print: (item: Item) => Doc, padding: Doc): Doc {
    return this.enclosed(() => this.separated(items, print), padding);
  }

  items(items: readonly Node[]): Doc {
    if (items.length === 0) return [this.at.take(), indent(this.at.comments()), this.at.take()];
    const print = (item: Node): Doc => this.node(item, "item");
    if (!items.every(isLiteral)) return this.bracketed(items, print, softline);
    // Literals fill their lines, so that a table does not take a line for each.
    return this.enclosed(() => this.separated(items, print, group(line)), softline);
  }

  /** The first of several alternatives lines up with those that have a `|`. */
  alternative(index: number, hasFirstBar: boolean): Doc {
    const { at } = this;
    const space = at.between(hasFirstBar ? hardline : line);
    return [space, index > 0 || hasFirstBar ? [at.take(), at.gap(" ")] : ifBreak("  ")];
  }

  private node(node: Node, place: Place = "other"): Doc {
    const { start, end } = this.at.next;
    if (++this.depth > MAX_DEPTH) throw nestingError(this.locator(start, end));
    const doc = this.form(node, place);
    this.depth--;
    return doc;
  }

  private form(node: Node, place: Place): Doc {
    const { at } = this;
    switch (node.kind) {
      case "external":
        return "";
      case "constant":
      case "name":
      case "variable":
      case "form":
      case "never":
        return at.take();
      case "capitalised":
        return at.take(node.qualified ? 3 : 1);
      case "qualified":
      case "section":
        return at.take(3);
      case "interpolation":
        return at.verbatim(node.end - node.start);
      case "field":
        return [this.node(node.record), at.take(2)];
      case "index":
        return [this.node(node.array), at.take(), this.items(node.indices)];
      case "prefix": {
        const operator = at.take();
        // Two minus signs that touch would be taken for an attempt at a comment.
        return [operator, this.after(at.next.text === "-" ? " " : "", node.operand)];
      }
      case "annotated":
        return [this.node(node.subject, place), this.annotation(node.type)];
      case "group":
        return node.items.length === 1 ? this.parenthesised(node.items[0]) : this.items(node.items);
      case "list":
        return this.items(node.items);
      case "record": {
        const fields: readonly { value: Node | null }[] = node.fields;
        return this.bracketed(fields, ({ value }) => [at.take(), this.assigned(value)], line);
      }
      case "update":
        return this.update(node);
      case "spine":
        return this.spine(node.items);
      case "or":
        return group(this.chain(node.items));
      case "cons":
      case "product":
      case "arrow":
      case "infix":
        return this.operators(node, place);
      case "lambda":
        return [this.lambdaHead(node), this.body(node.body)];
      case "let":
      case "sequence":
        return this.block(node, place);
      case "if":
        return this.conditional(node);
      case "match":
        return this.match(node);
      case "loop":
        return this.loop(node, place);
      case "with":
        return this.withLoop(node, []);
    }
  }

  private after(space: Doc, node: Node, place?: Place): Doc {
    return [this.at.gap(space), this.node(node, place)];
  }

  private below(node: Node): Doc {
    return indent(this.after(line, node, "body"));
  }

  /** Starts on this line if its own first line fits there. */
  private hanging(node: Node): Doc {
    return hung(this.at.gap(line), this.node(node));
  }

  private assigned(value: Node | null): Doc {
    return value ? [this.at.spaced(), this.body(value)] : "";
  }

  private params(params: readonly Node[]): Doc {
    return params.map((param) => group(indent(this.after(line, param))));
  }

  private lambdaHead({ params }: Kind<"lambda">): Doc {
    return [this.at.take(), this.params(params), this.at.spaced()];
  }

  /** Items with a `,` or `;` between them. */
  private separated<Item>(
    items: readonly Item[],
    print: (item: Item) => Doc,
    space: Doc = line,
  ): Doc {
    const { at } = this;
    return items.map((item, index) => [
      index > 0 ? [at.take(), at.between(space)] : "",
      print(item),
    ]);
  }

  private enclosed(inside: () => Doc, padding: Doc, id?: symbol): Doc {
    const { at } = this;
    const opener = at.take();
    const contents = indent([at.gap(padding), inside(), at.comments()]);
    return group([opener, contents, at.gap(padding), at.take()], { id });
  }

  private parenthesised(inner: Node): Doc {
    const { at } = this;
    const opener = at.take();
    const contents = [this.after("", inner, "item"), at.comments()];
    // Arms and statements line up under the first, which the parenthesis has moved along.
    const isTall = ["match", "let", "sequence", "if"].includes(inner.kind);
    return [opener, isTall ? align(1, contents) : contents, at.take()];
  }

  private update({ record, updates }: Kind<"update">): Doc {
    const { at } = this;
    const head = [at.take(), indent([this.after(" ", record), at.spaced()])];
    const field = ({ path, value }: (typeof updates)[number]): Doc => [
      at.take(2 * path.length - 1),
      this.assigned(value),
    ];
    const fields = indent([at.gap(line), this.separated(updates, field), at.comments()]);
    return group([head, fields, at.gap(line), at.take()]);
  }

  private spine([head, ...rest]: readonly Node[]): Doc {
    if (head.kind === "with") return this.withLoop(head, rest);
    return this.applied(this.node(head), head, rest);
  }

  /** The arguments share a line or have one each, but the last may hang from the others' line. */
  private applied(headDoc: Doc, head: Node, args: readonly Node[]): Doc {
    const { at } = this;
    const lead: Doc[] = [headDoc];
    let previous = head;
    for (const [index, arg] of args.entries()) {
      // Only types tell `Some (x)` from `f None (x)`, so the space after a constructor stays as is.
      if (previous.kind === "capitalised" && arg.kind === "group" && at.isTouching) {
        const fields = this.items(arg.items);
        lead.push(previous === head ? fields : indent(fields));
      } else if (index === args.length - 1 && hangs(arg)) {
        const id = Symbol("lead");
        const [space, last] = [at.gap(line), group(this.node(arg))];
        const ending = ifBreak(indent([space, last]), hung(space, last), { groupId: id });
        return [group(lead, { id }), ending];
      } else lead.push(indent(this.after(line, arg)));
      previous = arg;
    }
    return group(lead);
  }

  /** The first operand, and the rest. A line that goes on starts with the operator. */
  private chain([first, ...rest]: readonly Node[]): Doc[] {
    const { at } = this;
    const head = this.node(first);
    return [head, rest.map((operand) => [at.gap(line), at.take(), this.after(" ", operand)])];
  }

  private operators(node: Binary, place: Place): Doc {
    const operands = operandsOf(node);
    const [first, second] = operands;
    const isPair = operands.length === 2;
    // `x :: ((fun … -> …) |> l)` is how a signal is made, and reads as one thing.
    if (isPair && !isPipeline(node) && hangs(second)) {
      return [this.node(first), this.at.spaced(), this.hanging(second)];
    }
    const [head, tail] = this.chain(operands);
    const isFlush = place === "body" || (isPipeline(node) && place !== "item");
    const rest = isFlush ? tail : indent(tail);
    return isPair && hangs(node) ? [head, group(rest)] : group([head, rest]);
  }

  /** One `let` a line. Statements that were written on one line stay so while they all fit. */
  private block(first: Syntax, place: Place): Doc {
    const { at } = this;
    const parts: Doc[] = [];
    let node = first;
    for (;;) {
      if (node.kind === "let") {
        const binding = [at.take(), at.gap(" "), this.binding(node.binding), indent(at.comments())];
        parts.push(group([binding, at.gap(bindsCollection(node.binding) ? " " : line), at.take()]));
        parts.push(at.between(place === "item" && node === first ? line : hardline));
        node = node.body;
      } else if (node.kind === "sequence") {
        parts.push(this.node(node.first), at.take(), at.comments());
        parts.push(at.between(at.breaks > 0 ? hardline : line));
        node = node.rest;
      } else {
        return group([parts, this.node(node)]);
      }
    }
  }

  private conditional(first: Syntax): Doc {
    const { at } = this;
    const parts: Doc[] = [];
    let node = first;
    while (node.kind === "if") {
      parts.push(this.clause(node.condition), this.body(node.whenTrue), at.gap(line), at.take());
      node = node.whenFalse;
      if (node.kind === "if") parts.push(at.gap(" "), breakParent);
    }
    return group([parts, this.body(node)]);
  }

  /** `if … then` or `match … with`. What is too long for one line stands between the two words. */
  private clause(node: Node): Doc {
    const { at } = this;
    return group([at.take(), this.below(node), at.gap(line), at.take()]);
  }

  private match({ subject, hasFirstBar, arms }: Kind<"match">): Doc {
    const { at } = this;
    const head = this.clause(subject);
    const lines = arms.map(({ pattern, guard, body }, index) => [
      this.alternative(index, hasFirstBar),
      pattern.kind === "or" ? this.node(pattern) : indent(this.node(pattern)),
      guard ? group(indent(indent([at.gap(line), at.take(), this.after(" ", guard)]))) : "",
      at.spaced(),
      this.body(body),
    ]);
    return group([head, lines]);
  }

  private loop({ variables, body }: Kind<"loop">, place: Place): Doc {
    const { at } = this;
    const keyword = at.take();
    const space = at.gap(line);
    const list = this.separated(variables, ({ initial }) => [at.take(), this.assigned(initial)]);
    const head = group([keyword, indent([space, list]), at.gap(line), at.take()]);
    return group([head, this.below(body), place === "item" ? "" : breakParent]);
  }

  /** The operation follows a `}` that starts a line. Otherwise it may take a line of its own. */
  private withLoop(node: Kind<"with">, args: readonly Node[]): Doc {
    const { at } = this;
    const id = Symbol("parts");
    const head = [at.take(), at.gap(" "), this.enclosed(() => this.parts(node), line, id)];
    const space = at.gap(ifBreak(" ", line, { groupId: id }));
    return [head, group([space, this.applied(at.take(), node, args)])];
  }

  private parts({ parts, hasLastSemicolon }: Kind<"with">): Doc {
    const { at } = this;
    const printed = this.separated(parts, ({ lower, index, upper, body }) => [
      [this.node(lower), at.spaced(), this.after(" ", index), at.spaced(), this.after(" ", upper)],
      [at.spaced(), this.body(body)],
    ]);
    return [printed, hasLastSemicolon ? at.take() : ""];
  }
}

function bindsCollection(tree: BindingSyntax | LetSyntax): boolean {
  return tree.kind !== "function" && isCollection(tree.value);
}

function hung(space: Doc, contents: Doc): Doc {
  const id = Symbol("hanging");
  return [group(indent(space), { id }), indentIfBreak(contents, { groupId: id })];
}
