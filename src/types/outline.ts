/** The typed source as `rizzo ir --stage typed` shows it: each node with its type. */
import { DataTypes } from "../resolve/type.js";
import { labelled, outline, type Outline } from "../support/outline.js";
import { createTypePrinter } from "./print.js";
import type {
  Binding,
  DataType,
  Definition,
  Expression,
  Literal,
  Pattern,
  TypedProgram,
} from "./typed.js";
import { children, ownBinders, subpatterns } from "./walk.js";

export function outlineDataType({ symbol, parameters, constructors }: DataType): Outline {
  const print = createTypePrinter();
  const head = [symbol.name, ...parameters.map((id) => print({ kind: "variable", id }))];
  const parts = constructors.flatMap(({ symbol: { name }, fields, labels }) => {
    const types = fields.map(print);
    if (labels) return labels.map((label, at) => `field ${label.symbol.name} : ${types[at]}`);
    return [`variant ${name}${types.length > 0 ? `(${types.join(", ")})` : ""}`];
  });
  return outline(
    `type ${head.join(" ")}`,
    parts.map((text) => outline(text)),
  );
}

function literalText(literal: Literal): string {
  if (literal.kind === "unit") return "()";
  if (literal.kind === "bool") return String(literal.value);
  return literal.kind === "string" ? JSON.stringify(literal.text) : literal.digits;
}

export class TypedOutliner {
  private readonly dataTypes: DataTypes;
  /** Of every global, and of the locals that have been passed. */
  private readonly names: Map<number, string>;
  private printType = createTypePrinter();

  constructor({ dataTypes, definitions }: TypedProgram) {
    this.dataTypes = new DataTypes(dataTypes);
    this.names = new Map(definitions.map(({ binder }) => [binder.id, binder.name]));
  }

  /** A type variable has one name throughout a definition. */
  definition({ binder, attributes, value }: Definition): Outline {
    this.printType = createTypePrinter();
    const head = [...attributes, binder.name, ":", this.printType(binder.type)].join(" ");
    return outline(head, [this.expression(value)]);
  }

  /** A record's constructor has no name in the source, but its fields have. */
  private constructed(node: Expression | Pattern, tag: number, fields: Outline[]): Outline {
    const constructor = this.dataTypes.of(node.type)?.constructors[tag];
    const labels = constructor?.labels;
    if (!labels) return outline(`constructor ${constructor?.symbol.name ?? tag}`, fields);
    return outline(
      "record",
      fields.map((field, at) => labelled(labels[at].symbol.name, field)),
    );
  }

  private typed(node: Expression | Pattern, { text, parts }: Outline): Outline {
    return outline(`${text} : ${this.printType(node.type)}`, parts);
  }

  private pattern(node: Pattern): Outline {
    const parts = subpatterns(node).map((each) => this.pattern(each));
    if (node.kind === "constructor") {
      return this.typed(node, this.constructed(node, node.tag, parts));
    }
    let text: string = node.kind;
    if (node.kind === "bind") text += ` ${node.binder.name}`;
    if (node.kind === "literal") text += ` ${literalText(node.literal)}`;
    return this.typed(node, outline(text, parts));
  }

  private expression(node: Expression): Outline {
    for (const { id, name } of ownBinders(node)) this.names.set(id, name);
    return this.typed(node, this.form(node));
  }

  private role(role: string, node: Expression): Outline {
    return labelled(role, this.expression(node));
  }

  private binding({ pattern, value, recursive }: Binding): Outline {
    const parts = [labelled("pattern", this.pattern(pattern)), this.role("value", value)];
    return outline(recursive ? "let, recursive" : "let", parts);
  }

  private form(node: Expression): Outline {
    const operands = (): Outline[] => children(node).map((each) => this.expression(each));
    switch (node.kind) {
      case "literal":
        return outline(`literal ${literalText(node.literal)}`);
      case "local":
      case "global":
        return outline(`${node.kind} ${this.names.get(node.id) ?? node.id}`);
      case "intrinsic":
        return outline(`intrinsic ${node.name}`, operands());
      case "binary":
      case "unary":
        return outline(`${node.kind} ${node.operator}`, operands());
      case "reactive":
        return outline(node.form, operands());
      case "construct":
        return this.constructed(node, node.tag, operands());
      case "apply":
      case "pair":
      case "list":
      case "delay":
      case "next":
      case "break":
      case "index":
        return outline(node.kind, operands());
      case "lambda": {
        const params = node.params.map((each) => labelled("param", this.pattern(each)));
        return outline("lambda", [...params, this.role("body", node.body)]);
      }
      case "let": {
        const bindings = node.bindings.map((each) => this.binding(each));
        return outline("block", [...bindings, this.role("result", node.body)]);
      }
      case "if":
        return outline("if", [
          this.role("condition", node.condition),
          this.role("then", node.whenTrue),
          this.role("else", node.whenFalse),
        ]);
      case "match": {
        const subject = this.role("subject", node.subject);
        const arms = node.arms.map(({ pattern, guard, body }) =>
          outline("arm", [
            labelled("pattern", this.pattern(pattern)),
            ...(guard ? [this.role("guard", guard)] : []),
            this.role("body", body),
          ]),
        );
        return outline("match", [subject, ...arms]);
      }
      case "loop": {
        const starts = node.variables.map(({ binder, initial }) =>
          outline(`start ${binder.name}`, [this.expression(initial)]),
        );
        return outline("loop", [...starts, this.role("body", node.body)]);
      }
      case "with": {
        const parts = node.parts.map(({ lower, index, upper, body }) =>
          outline("part", [
            this.role("lower", lower),
            labelled("index", this.pattern(index)),
            this.role("upper", upper),
            this.role("body", body),
          ]),
        );
        const args = node.args.map((each) => this.expression(each));
        return outline(`with ${node.operation}`, [...parts, ...args]);
      }
    }
  }
}
