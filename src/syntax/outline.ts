/** The syntax tree as `rizzo ir --stage parsed` shows it. */
import type {
  BindingSyntax,
  LetSyntax,
  PatternSyntax,
  Syntax,
  TopLevel,
  TypeDeclaration,
  TypeSyntax,
  Word,
} from "../../grammar/tree.js";
import { labelled, outline, type Outline } from "../support/outline.js";

type Node = Syntax | PatternSyntax | TypeSyntax;

export function outlineParsed(tree: TopLevel): Outline {
  if (tree.kind === "import") {
    const alias = tree.alias ? ` as ${tree.alias.text}` : "";
    const exposed = tree.exposing.map(({ text }) => outline(`exposing ${text}`));
    return outline(`import ${tree.path.text}${alias}`, exposed);
  }
  const attributes = tree.attributes.map(({ text, args }) => outline(text, all(args)));
  const { text, parts } = tree.kind === "type" ? typeDeclaration(tree) : binding(tree);
  return outline(text, [...attributes, ...parts]);
}

function all(nodes: readonly Node[]): Outline[] {
  return nodes.map(term);
}

/** The nodes of each role, in order, each labelled with its role. */
function roles(named: Record<string, Node | readonly Node[] | null>): Outline[] {
  return Object.entries(named).flatMap(([role, nodes]) =>
    [nodes ?? []].flat().map((node) => labelled(role, term(node))),
  );
}

function entry(word: string, path: readonly Word[], value: Node | null): Outline {
  return outline(`${word} ${path.map(({ text }) => text).join(".")}`, all(value ? [value] : []));
}

function typeDeclaration(tree: TypeDeclaration): Outline {
  const head = [tree.name, ...tree.parameters].map(({ text }) => text).join(" ");
  switch (tree.form) {
    case "variants": {
      const variants = tree.variants.map(({ name, fields }) =>
        outline(`variant ${name.text}`, all(fields)),
      );
      return outline(`type ${head}`, variants);
    }
    case "record": {
      const fields = tree.fields.map(({ name, type }) => entry("field", [name], type));
      return outline(`type ${head}`, fields);
    }
    case "alias":
      return outline(`type alias ${head}`, [term(tree.type)]);
    case "external":
      return outline(`type ${head}`);
  }
}

function binding(tree: BindingSyntax | LetSyntax): Outline {
  const type = tree.annotation;
  switch (tree.kind) {
    case "function":
      return outline(`fun ${tree.name.text}`, roles({ param: tree.params, type, body: tree.body }));
    case "value":
      return outline(`let ${tree.name.text}`, roles({ type, value: tree.value }));
    case "pattern":
      return outline("let", roles({ pattern: tree.pattern, type, value: tree.value }));
  }
}

/** A run of `let`s and statements is one node, so that its length is not a depth. */
function block(first: Syntax): Outline {
  const steps: Outline[] = [];
  let node = first;
  while (node.kind === "let" || node.kind === "sequence") {
    steps.push(node.kind === "let" ? binding(node.binding) : labelled("do", term(node.first)));
    node = node.kind === "let" ? node.body : node.rest;
  }
  return outline("block", [...steps, labelled("result", term(node))]);
}

function term(node: Node): Outline {
  switch (node.kind) {
    case "constant":
      return outline(`${node.type} ${node.text}`);
    case "name":
    case "variable":
    case "capitalised":
    case "form":
      return outline(`${node.kind} ${node.text}`);
    case "qualified":
      return outline(`name ${node.module.text}.${node.name.text}`);
    case "never":
    case "external":
      return outline(node.kind);
    case "section":
      return outline(`section ${node.operator}`);
    case "spine":
    case "group":
    case "list":
    case "or":
      return outline(node.items.length > 0 ? node.kind : `empty ${node.kind}`, all(node.items));
    case "cons":
    case "product":
    case "arrow":
      return outline(node.kind, all([node.left, node.right]));
    case "infix":
      return outline(`infix ${node.operator}`, all([node.left, node.right]));
    case "prefix":
      return outline(`prefix ${node.operator}`, [term(node.operand)]);
    case "annotated":
      return outline("annotated", [term(node.subject), ...roles({ type: node.type })]);
    case "interpolation": {
      const pieces = node.texts.flatMap(({ text }, index) => [
        outline(`text ${text}`),
        ...all(node.holes.slice(index, index + 1)),
      ]);
      return outline("interpolation", pieces);
    }
    case "record": {
      const fields = node.fields.map(({ name, value }) => entry("field", [name], value));
      return outline("record", fields);
    }
    case "field":
      return entry("select", [node.name], node.record);
    case "update": {
      const fields = node.updates.map(({ path, value }) => entry("field", path, value));
      return outline("update", [term(node.record), ...fields]);
    }
    case "index":
      return outline("index", roles({ array: node.array, at: node.indices }));
    case "lambda":
      return outline("lambda", roles({ param: node.params, body: node.body }));
    case "let":
    case "sequence":
      return block(node);
    case "if": {
      const { condition, whenTrue, whenFalse } = node;
      return outline("if", roles({ condition, then: whenTrue, else: whenFalse }));
    }
    case "match": {
      const arms = node.arms.map(({ pattern, guard, body }) =>
        outline("arm", roles({ pattern, guard, body })),
      );
      return outline("match", [...roles({ subject: node.subject }), ...arms]);
    }
    case "loop": {
      const variables = node.variables.map(({ name, initial }) => entry("start", [name], initial));
      return outline("loop", [...variables, ...roles({ body: node.body })]);
    }
    case "with": {
      const parts = node.parts.map(({ lower, index, upper, body }) =>
        outline("part", roles({ lower, index, upper, body })),
      );
      return outline(`with ${node.operation}`, parts);
    }
  }
}
