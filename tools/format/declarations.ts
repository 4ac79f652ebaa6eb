/** The style of imports and top-level declarations. */
import { builders } from "prettier/doc";
import type { ImportSyntax, TopLevel, TypeDeclaration } from "../../grammar/tree.js";
import type { Cursor, Doc } from "./cursor.js";
import type { Terms } from "./terms.js";

const { group, hardline, indent, line, softline } = builders;

export class Declarations {
  constructor(
    private readonly at: Cursor,
    private readonly terms: Terms,
  ) {}

  topLevel(tree: TopLevel): Doc {
    const { at } = this;
    if (tree.kind === "import") return this.import(tree);
    // What has no body is broken after its attributes before it is broken in its type.
    const isBodiless = tree.kind === "value" && tree.value.kind === "external";
    const attributes = tree.attributes.map(({ args }, index) => {
      const space = isBodiless && index === tree.attributes.length - 1 ? line : " ";
      const attribute = [at.take(), args.length > 0 ? this.words(args) : "", at.comments()];
      return [attribute, at.gap(at.breaks > 0 ? hardline : space)];
    });
    const declaration = tree.kind === "type" ? this.type(tree) : this.terms.binding(tree);
    return group([attributes, group(declaration)]);
  }

  private import({ alias, exposing }: ImportSyntax): Doc {
    const { at } = this;
    const head = [at.take(), at.spaced(alias ? 3 : 1)];
    if (exposing.length === 0) return head;
    return [head, at.spaced(), at.gap(" "), this.words(exposing)];
  }

  private type(tree: TypeDeclaration): Doc {
    const { at, terms } = this;
    const head = [
      at.take(),
      at.spaced(tree.form === "alias" ? 2 : 1),
      tree.areParametersListed
        ? [at.gap(at.isTouching ? "" : " "), this.words(tree.parameters)]
        : at.spaced(tree.parameters.length),
    ];
    if (tree.form === "external") return head;
    const equals = at.spaced();
    switch (tree.form) {
      case "alias":
        return [head, equals, terms.body(tree.type)];
      case "record": {
        const space = at.gap(" ");
        const fields = terms.bracketed(
          tree.fields,
          ({ type }) => [at.take(), terms.annotation(type)],
          line,
        );
        return [head, equals, space, fields];
      }
      case "variants": {
        const variants = tree.variants.map(({ fields }, index) => [
          terms.alternative(index, tree.hasFirstBar),
          at.take(),
          fields.length > 0 ? indent(terms.items(fields)) : "",
        ]);
        return [head, equals, group(indent(variants))];
      }
    }
  }

  /** Single tokens in parentheses. */
  private words(words: readonly unknown[]): Doc {
    return this.terms.bracketed(words, () => this.at.take(), softline);
  }
}
