# One top-level declaration of Rizzo, followed by an `end` token.
#
# Earley parsing is linear only without right recursion, so every sequence is left-recursive, and an
# expression, pattern or type nests only in front of a token that ends it. Each of the three is an
# open value, which the rule that reads that token closes.

@preprocessor typescript
@{%
import {
  annotated, between, bracketed, constant, lambda, pattern, spine, type, word,
} from "./build.js";
import { append, toArray } from "./chain.js";
import { lexer } from "./lexer.js";
import { close, pushArm, pushLead } from "./operators.js";

const nothing = () => null;
const first = (d) => append(null, d[0]);
const more = (d) => append(d[0], d[d.length - 1]);
const infix = ([left, token]) => ({ kind: "infix", left: spine(left), operator: token.text });
const prefix = ([keyword]) => ({ kind: "prefix", keyword, operator: keyword.text });
const typeIn = (annotation) => annotation && type(annotation);
const item = ([open, annotation]) => annotated(close(open), typeIn(annotation));
const patternItem = ([open, annotation]) => annotated(pattern(open), typeIn(annotation));
const loopVariable = ([name, , initial]) => ({ name, initial: close(initial) });
const part = ([lower, , index, , upper, , body]) =>
  ({ lower: close(lower), index, upper: close(upper), body: close(body) });
%}
@lexer lexer

# Declarations

Declaration ->
    Mark "let" %name Annotation "=" Expression %end
      {% ([markedEffectful, , name, annotation, , value]) =>
        ({ kind: "value", name, annotation: typeIn(annotation),
           value: close(value), markedEffectful }) %}
  | Mark "fun" %name PatternAtoms Annotation "=" Expression %end
      {% ([markedEffectful, keyword, name, params, annotation, , body]) =>
        ({ kind: "value", name, annotation: typeIn(annotation),
           value: lambda(keyword, params, close(body)), markedEffectful }) %}
  | "type" %capitalised TypeParameters "=" Bar Variants %end
      {% ([, name, parameters, , , variants]) =>
        ({ kind: "type", name, parameters: toArray(parameters), variants: toArray(variants) }) %}

Mark -> null {% () => false %} | "@effectful" {% () => true %}
Bar -> null {% nothing %} | "|" {% nothing %}
Annotation -> null {% nothing %} | ":" Type {% (d) => d[1] %}

TypeParameters -> SpacedVariables {% id %} | "(" ListedVariables ")" {% (d) => d[1] %}
SpacedVariables -> null {% nothing %} | SpacedVariables %typeVariable {% more %}
ListedVariables -> %typeVariable {% first %} | ListedVariables "," %typeVariable {% more %}

Variants -> Variant {% first %} | Variants "|" Variant {% more %}
Variant ->
    %capitalised {% ([name]) => ({ name, fields: [] }) %}
  | %capitalised "(" Types ")"
      {% ([name, , fields]) => ({ name, fields: toArray(fields).map(type) }) %}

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
  | "-" %integer {% ([minus, token]) => constant("integer", token, minus) %}
  | "-" %float {% ([minus, token]) => constant("float", token, minus) %}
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
  {% ([keyword, subject, , , next]) =>
    ({ kind: "match", keyword, subject: close(subject), arms: null, pattern: pattern(next) }) %}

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
        ({ pattern: pattern(bound), annotation: typeIn(annotation),
           value: close(value), recursive: false }) %}
  | "fun" %name PatternAtoms Annotation "=" Expression "in"
      {% ([keyword, name, params, annotation, , body]) =>
        ({ pattern: word("name", name), annotation: typeIn(annotation),
           value: lambda(keyword, params, close(body)), recursive: true }) %}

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
      {% ([module, , name]) =>
        ({ kind: "name", text: `${module.text}.${name.text}`, ...between(module, name) }) %}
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
  {% ([keyword, , parts, , , [operation]]) =>
    ({ kind: "with", parts: toArray(parts).map(part), operation: operation.text,
       ...between(keyword, operation) }) %}
Operation -> "genarray" | "modarray" | "fold" | "genblocks"
Semicolon -> null {% nothing %} | ";" {% nothing %}
Parts -> Part {% first %} | Parts ";" Part {% more %}
Part -> Bound "<=" PatternAtom "<" Bound "->" Expression
Bound -> BoundLeads Operand
BoundLeads ->
    null {% nothing %}
  | BoundLeads Arithmetic {% ([leads, lead]) => pushLead(leads, lead) %}
