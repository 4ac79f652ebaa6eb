/** Spells a file out from its trees and comments, to show that parsing loses only white space. */
import type { Comment } from "../../grammar/lexer.js";
import type {
  BindingSyntax,
  FieldSyntax,
  PatternSyntax,
  Syntax,
  TopLevel,
  TypeDeclaration,
  TypeSyntax,
} from "../../grammar/tree.js";

type Node = TopLevel | BindingSyntax | Syntax | PatternSyntax | TypeSyntax;

/** A string is one token, and `false` is none. */
type Piece = string | false | Node | readonly Piece[];

const SIGNS = { cons: "::", product: "*", arrow: "->" };

/** The text of every token and comment, in order. */
export function respell(trees: readonly TopLevel[], comments: readonly Comment[]): string[] {
  const tokens = trees.flatMap((tree) => {
    const attributes =
      tree.kind === "import"
        ? []
        : tree.attributes.map(({ text, args }): Piece => [text, args.length > 0 && listed(args)]);
    return spell([attributes, tree]);
  });
  const gaps = Array.from({ length: tokens.length + 1 }, (): string[] => []);
  for (const { tokenIndex, text } of comments) gaps[tokenIndex].push(text);
  return gaps.flatMap((gap, index) => [...gap, ...tokens.slice(index, index + 1)]);
}

function spell(piece: Piece): string[] {
  if (piece === false) return [];
  if (typeof piece === "string") return [piece];
  return ("kind" in piece ? piecesOf(piece) : piece).flatMap(spell);
}

function separated(separator: string, items: readonly Piece[]): Piece[] {
  return items.map((item, index) => [index > 0 && separator, item]);
}

function listed(items: readonly Piece[]): Piece[] {
  return ["(", separated(",", items), ")"];
}

function typed(annotation: TypeSyntax | null): Piece {
  return annotation !== null && [":", annotation];
}

function fieldPieces({ name, value }: FieldSyntax<Node>): Piece {
  return [name.text, value !== null && ["=", value]];
}

function definitionPieces(node: TypeDeclaration): Piece {
  switch (node.form) {
    case "variants": {
      const variants = node.variants.map(({ name, fields }): Piece => [
        name.text,
        fields.length > 0 && listed(fields),
      ]);
      return ["=", node.hasFirstBar && "|", separated("|", variants)];
    }
    case "record": {
      const fields = node.fields.map(({ name, type }) => [name.text, typed(type)]);
      return ["=", "{", separated(",", fields), "}"];
    }
    case "alias":
      return ["=", node.type];
    case "external":
      return false;
  }
}

function piecesOf(node: Node): readonly Piece[] {
  switch (node.kind) {
    case "type": {
      const names = node.parameters.map(({ text }) => text);
      const parameters = node.areParametersListed ? listed(names) : names;
      return [
        "type",
        node.form === "alias" && "alias",
        node.name.text,
        parameters,
        definitionPieces(node),
      ];
    }
    case "import": {
      const names = node.exposing.map(({ text }) => text);
      return [
        "import",
        node.path,
        node.alias !== null && ["as", node.alias.text],
        names.length > 0 && ["exposing", listed(names)],
      ];
    }
    case "value":
      return [
        "let",
        node.name.text,
        typed(node.annotation),
        node.value.kind !== "external" && ["=", node.value],
      ];
    case "external":
      return [];
    case "record":
      return ["{", separated(",", node.fields.map(fieldPieces)), "}"];
    case "field":
      return [node.record, ".", node.name.text];
    case "update": {
      const updates = node.updates.map(({ path, value }): Piece => [
        separated(
          ".",
          path.map(({ text }) => text),
        ),
        value !== null && ["=", value],
      ]);
      return ["{", node.record, "with", separated(",", updates), "}"];
    }
    case "or":
      return separated("|", node.items);
    case "sequence":
      return [node.first, ";", node.rest];
    case "section":
      return ["(", node.operator, ")"];
    case "interpolation":
      return node.texts.map(({ text }, index) => [text, node.holes.at(index) ?? false]);
    case "capitalised":
      return separated(".", node.text.split("."));
    case "function":
      return ["fun", node.name.text, node.params, typed(node.annotation), "=", node.body];
    case "pattern":
      return [node.pattern, typed(node.annotation), "=", node.value];
    case "constant":
    case "name":
    case "variable":
    case "form":
      return [node.text];
    case "never":
      return ["never"];
    case "qualified":
      return [node.module.text, ".", node.name.text];
    case "spine":
      return node.items;
    case "group":
      return listed(node.items);
    case "list":
      return ["[", separated(",", node.items), "]"];
    case "annotated":
      return [node.subject, typed(node.type)];
    case "cons":
    case "product":
    case "arrow":
      return [node.left, SIGNS[node.kind], node.right];
    case "infix":
      return [node.left, node.operator, node.right];
    case "prefix":
      return [node.operator, node.operand];
    case "index":
      return [node.array, ".", "[", separated(",", node.indices), "]"];
    case "lambda":
      return ["fun", node.params, "->", node.body];
    case "let":
      return ["let", node.binding, "in", node.body];
    case "if":
      return ["if", node.condition, "then", node.whenTrue, "else", node.whenFalse];
    case "match": {
      const arms = node.arms.map(({ pattern, guard, body }): Piece => [
        pattern,
        guard !== null && ["if", guard],
        "->",
        body,
      ]);
      return ["match", node.subject, "with", node.hasFirstBar && "|", separated("|", arms)];
    }
    case "loop": {
      const variables = node.variables.map(({ name, initial }) => [name.text, "=", initial]);
      return ["loop", separated(",", variables), "in", node.body];
    }
    case "with": {
      const parts = node.parts.map(({ lower, index, upper, body }) => [
        lower,
        "<=",
        index,
        "<",
        upper,
        "->",
        body,
      ]);
      return [
        "with",
        "{",
        separated(";", parts),
        node.hasLastSemicolon && ";",
        "}",
        node.operation,
      ];
    }
  }
}
