/** Surface forms that only spell another form. The parser keeps them apart for the tools. */
import type {
  BindingSyntax,
  Constant,
  LetSyntax,
  PatternSyntax,
  Range,
  Syntax,
} from "../../grammar/tree.js";

/** `fun f x = e` gives `f` the value `fun x -> e`. */
export function valueOf(definition: BindingSyntax | LetSyntax): Syntax {
  if (definition.kind !== "function") return definition.value;
  const { params, body, start, end } = definition;
  return { kind: "lambda", params, body, start, end };
}

export function patternOf(binding: BindingSyntax): PatternSyntax {
  return binding.kind === "function" ? { ...binding.name, kind: "name" } : binding.pattern;
}

export function isNumber(syntax: Syntax): syntax is Constant {
  return syntax.kind === "constant" && (syntax.type === "integer" || syntax.type === "float");
}

/** A minus sign and a number are one constant, or the least Int could not be written. */
export function negated(number: Constant, { start, end }: Range): Constant {
  return { ...number, text: `-${number.text}`, start, end };
}
