# One top-level declaration of Rizzo, followed by an `end` token.
#
# Earley parsing is linear only without right recursion, so every sequence is left-recursive, and an
# expression, pattern or type nests only in front of a token that ends it. Each of the three is an
# open value, which the rule that reads that token closes.

@preprocessor typescript
@{%
import {
  annotated, between, bracketed, constant, negative, pattern, spine, type, word,
} from "./build.js";
import { append, toArray } from "./chain.js";
import { lexer } from "./lexer.js";
import { close, pushArm, pushLead } from "./operators.js";

const nothing = () => null;
const absent = () => false;
const present = () => true;
const first = (d) => append(null, d[0]);
const more = (d) => append(d[0], d[d.length - 1]);
const infix = ([left, token]) => ({ kind: "infix", left: spine(left), operator: token.text });
const prefix = ([keyword]) => ({ kind: "prefix", keyword, operator: keyword.text });
const typeIn = (annotation) => annotation && type(annotation);
const item = ([open, annotation]) => annotated(close(open), typeIn(annotation));
const patternItem = ([open, annotation]) => annotated(pattern(open), typeIn(annotation));
const namedFunction = ([keyword, name, params, annotation, , open]) => {
  const body = close(open);
  return { kind: "function", name, params: toArray(params), annotation: typeIn(annotation), body,
           ...between(keyword, body) };
};
const loopVariable = ([name, , initial]) => ({ name, initial: close(initial) });
const part = ([lower, , index, , upper, , body]) =>
  ({ lower: close(lower), index, upper: close(upper), body: close(body) });
%}
@lexer lexer

# Declarations

Declaration ->
    Attributes "let" %name Annotation "=" Expression %end
      {% ([attributes, , name, annotation, , value]) =>
        ({ kind: "value", attributes, name, annotation: typeIn(annotation),
           value: close(value) }) %}
  | Attributes "fun" %name PatternAtoms Annotation "=" Expression %end
      {% ([attributes, ...rest]) => ({ ...namedFunction(rest), attributes }) %}
  | "type" %capitalised TypeParameters "=" Bar Variants %end
      {% ([, name, [parameters, areParametersListed], , hasFirstBar, variants]) =>
        ({ kind: "type", name, parameters: toArray(parameters), areParametersListed,
           hasFirstBar, variants: toArray(variants) }) %}

Attributes -> null {% () => [] %} | "@effectful"
Bar -> null {% absent %} | "|" {% present %}
Annotation -> null {% nothing %} | ":" Type {% (d) => d[1] %}

TypeParameters ->
    SpacedVariables {% ([variables]) => [variables, false] %}
  | "(" ListedVariables ")" {% ([, variables]) => [variables, true] %}
SpacedVariables -> null {% nothing %} | SpacedVariables %typeVariable {% more %}
ListedVariables -> %typeVariable {% first %} | ListedVariables "," %typeVariable {% more %}

Variants -> Variant {% first %} | Variants "|" Variant {% more %}
Variant ->
    %capitalised {% ([name]) => ({ name, fields: [], ...between(name, name) }) %}
  | %capitalised "(" Types ")"
      {% ([name, , fields, shut]) =>
        ({ name, fields: toArray(fields).map(type), ...between(name, shut) }) %}

# Types

Type -> Product {% first %} | Type "->" Product {% more %}
Product -> TypeAtoms {% first %} | Product "*" TypeAtoms {% more %}
TypeAtoms -> TypeAtom {% first %} | TypeAtoms TypeAtom {% more %}
TypeAtom ->
    %typeVariable {% ([token]) => word("variable", token) %}
  | %capitalised {% ([token]) => word("capitalised", token) %}
  | "(" Types ")" {% ([open, items, shut]) => bracketed("group", open, items, shut, type) %}
Types -> Type {% first %} | Types "," Type {% more %}

# Patterns

Pattern -> PatternSpine {% first %} | Pattern "::" PatternSpine {% more %}
PatternSpine -> PatternAtom {% first %} | ConstructorPattern {% id %}
ConstructorPattern ->
    %capitalised PatternAtom
      {% ([name, field]) => append(first([word("capitalised", name)]), field) %}
  | ConstructorPattern PatternAtom {% more %}
PatternAtoms -> PatternAtom {% first %} | PatternAtoms PatternAtom {% more %}
PatternAtom ->
    Leaf {% id %}
  | "-" %integer {% ([minus, token]) => negative(minus, constant("integer", token)) %}
  | "-" %float {% ([minus, token]) => negative(minus, constant("float", token)) %}
  | "(" Patterns ")"
      {% ([open, items, shut]) => bracketed("group", open, items, shut, patternItem) %}
  | "[" Patterns "]"
      {% ([open, items, shut]) => bracketed("list", open, items, shut, patternItem) %}
Patterns -> null {% nothing %} | SomePatterns {% id %}
SomePatterns -> PatternItem {% first %} | SomePatterns "," PatternItem {% more %}
PatternItem -> Pattern Annotation

Leaf ->
    %name {% ([token]) => word("name", token) %}
  | %capitalised {% ([token]) => word("capitalised", token) %}
  | %integer {% ([token]) => constant("integer", token) %}
  | %float {% ([token]) => constant("float", token) %}
  | %string {% ([token]) => constant("string", token) %}
  | "true" {% ([token]) => constant("bool", token) %}
  | "false" {% ([token]) => constant("bool", token) %}

# Expressions. `Arms` is `Leads` once a `match` is open: only then may `|` follow an operand.

Expression -> Leads Operand | Arms Operand
Leads -> null {% nothing %} | Leads Lead {% ([leads, lead]) => pushLead(leads, lead) %}
Arms ->
    Leads Match {% more %}
  | Arms Match {% more %}
  | Arms Lead {% ([leads, lead]) => pushLead(leads, lead) %}
  | Arms Operand "|" Pattern "->"
      {% ([leads, operand, , next]) => pushArm([leads, operand], pattern(next)) %}

Match -> "match" Expression "with" Bar Pattern "->"
  {% ([keyword, subject, , hasFirstBar, next]) =>
    ({ kind: "match", keyword, subject: close(subject), hasFirstBar,
       arms: null, pattern: pattern(next) }) %}

Lead ->
    Arithmetic {% id %}
  | Operand %comparison {% infix %}
  | "let" Binding {% ([keyword, binding]) => ({ kind: "let", keyword, binding }) %}
  | "fun" PatternAtoms "->" {% ([keyword, params]) => ({ kind: "lambda", keyword, params }) %}
  | "if" Expression "then" Expression "else"
      {% ([keyword, condition, , whenTrue]) =>
        ({ kind: "if", keyword, condition: close(condition), whenTrue: close(whenTrue) }) %}
  # `loop` is a name like any other, but no application is followed by `=`.
  | "loop" LoopVariables "in"
      {% ([keyword, variables]) =>
        ({ kind: "loop", keyword, variables: toArray(variables).map(loopVariable) }) %}

Arithmetic -> Operand %operator {% infix %} | "-" {% prefix %} | "!" {% prefix %}

Binding ->
    Pattern Annotation "=" Expression "in"
      {% ([bound, annotation, , value]) =>
        ({ kind: "pattern", pattern: pattern(bound), annotation: typeIn(annotation),
           value: close(value) }) %}
  | "fun" %name PatternAtoms Annotation "=" Expression "in" {% namedFunction %}

LoopVariables -> LoopVariable {% first %} | LoopVariables "," LoopVariable {% more %}
LoopVariable -> %name "=" Expression

Operand ->
    Atom {% first %}
  | Form Atom {% ([form, atom]) => append(first([word("form", form[0])]), atom) %}
  | WithLoop Atom {% ([head, atom]) => append(first([head]), atom) %}
  | Operand Atom {% more %}
Form -> "wait" | "tail" | "watch" | "delay" | "sync" | "laterapp" | "ostar"

Atom ->
    Leaf {% id %}
  # No such name is ever defined. It is read so that its error can name the library's function.
  | %capitalised "." %name
      {% ([module, , name]) => ({ kind: "qualified", module, name, ...between(module, name) }) %}
  | "never" {% ([token]) => word("never", token) %}
  | "(" Items ")" {% ([open, items, shut]) => bracketed("group", open, items, shut, item) %}
  | "[" Items "]" {% ([open, items, shut]) => bracketed("list", open, items, shut, item) %}
  | Atom "." "[" Items "]"
      {% ([array, , , indices, shut]) =>
        ({ kind: "index", array, indices: toArray(indices).map(item), ...between(array, shut) }) %}
Items -> null {% nothing %} | SomeItems {% id %}
SomeItems -> Item {% first %} | SomeItems "," Item {% more %}
Item -> Expression Annotation

WithLoop -> "with" "{" Parts Semicolon "}" Operation
  {% ([keyword, , parts, hasLastSemicolon, , [operation]]) =>
    ({ kind: "with", parts: toArray(parts).map(part), hasLastSemicolon,
       operation: operation.text, ...between(keyword, operation) }) %}
Operation -> "genarray" | "modarray" | "fold" | "genblocks"
Semicolon -> null {% absent %} | ";" {% present %}
Parts -> Part {% first %} | Parts ";" Part {% more %}
Part -> Bound "<=" PatternAtom "<" Bound "->" Expression
Bound -> BoundLeads Operand
BoundLeads ->
    null {% nothing %}
  | BoundLeads Arithmetic {% ([leads, lead]) => pushLead(leads, lead) %}
