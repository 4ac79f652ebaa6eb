/** Where attributes stand among the tokens, and which declarations each may mark. */
import type { Token } from "../../grammar/lexer.js";
import type { Attribute, Declaration, Range } from "../../grammar/tree.js";
import type { Complaint } from "./lexical-errors.js";

const EXTERN_EXAMPLE = '`@extern("math.h", "cbrt") let cube_root : Float -> Float`';

/** The index of the attribute that ends, with its arguments, just before this token. */
export function attributeBefore(tokens: readonly Token[], index: number): number | undefined {
  let at = index - 1;
  if (tokens[at]?.text === ")") {
    at--;
    while (tokens[at]?.type === "string" || tokens[at]?.text === ",") at--;
    if (tokens[at--]?.text !== "(") return undefined;
  }
  return tokens[at]?.type === "attribute" ? at : undefined;
}

/** The first thing that is wrong with the attributes of a declaration. */
export function attributeComplaint(tree: Declaration): (Complaint & { range: Range }) | undefined {
  const seen = new Set<string>();
  for (const attribute of tree.attributes) {
    const complaint = seen.has(attribute.text)
      ? { message: `this declaration is marked \`${attribute.text}\` twice`, hint: "delete one" }
      : misuse(attribute, tree);
    if (complaint !== undefined) return { ...complaint, range: attribute };
    seen.add(attribute.text);
  }
  if (!lacksDefinition(tree) || seen.has("@extern")) return undefined;
  return {
    range: tree.name,
    message: `\`${tree.name.text}\` has no definition`,
    hint: "add `=` and its definition; only an `@extern` declaration has none",
  };
}

function lacksDefinition(tree: Declaration): boolean {
  if (tree.kind === "type") return tree.form === "external";
  return tree.kind === "value" && tree.value.kind === "external";
}

function misuse({ text, args }: Attribute, tree: Declaration): Complaint | undefined {
  if (text === "@extern") {
    const hint = `write it as in ${EXTERN_EXAMPLE}`;
    if (args.length === 0) return { message: "`@extern` needs to say what it names in C", hint };
    if (lacksDefinition(tree)) return undefined;
    return { message: "an `@extern` declaration is defined in C, so it takes no `=`", hint };
  }
  if (args.length > 0) return { message: `\`${text}\` takes no arguments`, hint: "delete them" };
  if (text === "@private") return undefined;
  if (text !== "@opaque") {
    if (tree.kind !== "type") return undefined;
    return { message: `\`${text}\` marks a function or a value, not a type`, hint: "delete it" };
  }
  if (tree.kind === "type" && tree.form !== "alias") return undefined;
  return {
    message: "`@opaque` marks a type that has constructors or fields",
    hint: "to hide a whole declaration from importers, write `@private`",
  };
}
