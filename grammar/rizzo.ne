# One import or top-level declaration of Rizzo, followed by an `end` token.
#
# Earley parsing is linear only without right recursion, so every sequence is left-recursive, and an
# expression, pattern or type nests only in front of a token that ends it. Each of the three is an
# open value, which the rule that reads that token closes.

@preprocessor typescript
@{%
import {
  annotated, between, bracketed, constant, negative, pattern, qualifiedCapitalised, selection, spine,
  type, word,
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
const nextLead = ([leads, lead]) => pushLead(leads, lead);
const nextArm = ([leads, operand, , head]) => pushArm([leads, operand], head);
const typeDeclaration = (attributes, [name, [parameters, areParametersListed]], definition) =>
  ({ kind: "type", attributes: toArray(attributes), name, parameters: toArray(parameters),
     areParametersListed, ...definition });
const record = (closeItem) => ([open, fields, shut]) =>
  ({ kind: "record", ...between(open, shut),
     fields: toArray(fields).map(([name, , value]) =>
       ({ name, value: value ? closeItem(value) : null })) });
const update = ([path, , value]) => ({ path: toArray(path), value: value ? item(value) : null });
const loopVariable = ([name, , initial]) => ({ name, initial: close(initial) });
const part = ([lower, , index, , upper, , body]) =>
  ({ lower: close(lower), index, upper: close(upper), body: close(body) });
%}
@lexer lexer

# Declarations

Declaration ->
    Attributes "let" %name Annotation "=" Expression %end
      {% ([attributes, , name, annotation, , value]) =>
        ({ kind: "value", attributes: toArray(attributes), name, annotation: typeIn(annotation),
           value: close(value) }) %}
  | Attributes "fun" %name PatternAtoms Annotation "=" Expression %end
      {% ([attributes, ...rest]) => ({ ...namedFunction(rest), attributes: toArray(attributes) }) %}
  | Attributes "type" TypeHead "=" TypeDefinition %end
      {% ([attributes, , head, , definition]) => typeDeclaration(attributes, head, definition) %}
  | Attributes "type" "alias" TypeHead "=" Type %end
      {% ([attributes, , , head, , meaning]) =>
        typeDeclaration(attributes, head, { form: "alias", type: type(meaning) }) %}
  | SomeAttributes "let" %name ":" Type %end
      {% ([attributes, , name, , annotation]) =>
        ({ kind: "value", attributes: toArray(attributes), name, annotation: type(annotation),
           value: { kind: "external", ...between(name, name) } }) %}
  | SomeAttributes "type" TypeHead %end
      {% ([attributes, , head]) => typeDeclaration(attributes, head, { form: "external" }) %}
  | "import" String ImportAlias Exposing %end
      {% ([, path, alias, names]) => ({ kind: "import", path, alias, exposing: toArray(names) }) %}

ImportAlias -> null {% nothing %} | "as" %capitalised {% (d) => d[1] %}
Exposing -> null {% nothing %} | "exposing" "(" ExposedNames ")" {% (d) => d[2] %}
ExposedNames -> ExposedName {% first %} | ExposedNames "," ExposedName {% more %}
ExposedName -> %name {% id %} | %capitalised {% id %}

Attributes -> null {% nothing %} | SomeAttributes {% id %}
SomeAttributes -> Attribute {% first %} | SomeAttributes Attribute {% more %}
Attribute -> AttributeWord AttributeArguments
  {% ([[{ text, start, end }], args]) => ({ text, start, end, args: toArray(args) }) %}
AttributeWord ->
    "@effectful" | "@private" | "@opaque" | "@extern"
  | "@total" | "@trusted" | "@in_place" | "@test"
AttributeArguments -> null {% nothing %} | "(" Strings ")" {% (d) => d[1] %}
Strings -> String {% first %} | Strings "," String {% more %}

TypeHead -> %capitalised TypeParameters
TypeDefinition ->
    Bar Variants
      {% ([hasFirstBar, variants]) =>
        ({ form: "variants", hasFirstBar, variants: toArray(variants) }) %}
  | "{" FieldDeclarations "}" {% ([, fields]) => ({ form: "record", fields: toArray(fields) }) %}
FieldDeclarations ->
    FieldDeclaration {% first %}
  | FieldDeclarations "," FieldDeclaration {% more %}
FieldDeclaration -> %name ":" Type {% ([name, , written]) => ({ name, type: type(written) }) %}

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
  | Capitalised {% id %}
  | "(" Types ")" {% ([open, items, shut]) => bracketed("group", open, items, shut, type) %}
Types -> Type {% first %} | Types "," Type {% more %}

# Patterns

Pattern -> Alternative {% first %} | Pattern "|" Alternative {% more %}
Alternative -> PatternSpine {% first %} | Alternative "::" PatternSpine {% more %}
PatternSpine -> PatternAtom {% first %} | ConstructorPattern {% id %}
ConstructorPattern ->
    Capitalised PatternAtom {% ([name, field]) => append(first([name]), field) %}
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
  | "{" FieldPatterns "}" {% record(patternItem) %}
FieldPatterns -> FieldPattern {% first %} | FieldPatterns "," FieldPattern {% more %}
FieldPattern -> %name | %name "=" PatternItem
Patterns -> null {% nothing %} | SomePatterns {% id %}
SomePatterns -> PatternItem {% first %} | SomePatterns "," PatternItem {% more %}
PatternItem -> Pattern Annotation

Leaf ->
    %name {% ([token]) => word("name", token) %}
  | Capitalised {% id %}
  | %integer {% ([token]) => constant("integer", token) %}
  | %float {% ([token]) => constant("float", token) %}
  | String {% id %}
  | "true" {% ([token]) => constant("bool", token) %}
  | "false" {% ([token]) => constant("bool", token) %}
String -> %string {% ([token]) => constant("string", token) %}
Capitalised ->
    %capitalised {% ([token]) => word("capitalised", token) %}
  | %capitalised "." %capitalised {% ([module, , name]) => qualifiedCapitalised(module, name) %}

# Expressions. `Arms` is `Leads` once a `match` is open: only then may `|` follow an operand.

Expression -> Leads Operand | Arms Operand
Leads -> null {% nothing %} | Leads Lead {% nextLead %} | Leads Statement {% nextLead %}
Arms ->
    Leads Match {% more %}
  | Arms Match {% more %}
  | Arms Lead {% nextLead %}
  | Arms Statement {% nextLead %}
  | Arms Operand "|" ArmHead {% nextArm %}

Statement -> Operand ";" {% ([left]) => ({ kind: "sequence", left: spine(left) }) %}

Match -> "match" Expression "with" Bar ArmHead
  {% ([keyword, subject, , hasFirstBar, head]) =>
    ({ kind: "match", keyword, subject: close(subject), hasFirstBar, arms: null, head }) %}
ArmHead -> Pattern Guard "->"
  {% ([next, guard]) => ({ pattern: pattern(next), guard: guard && close(guard) }) %}
Guard -> null {% nothing %} | "if" Expression {% (d) => d[1] %}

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
  | "never" {% ([token]) => word("never", token) %}
  | "(" Items ")" {% ([open, items, shut]) => bracketed("group", open, items, shut, item) %}
  | "[" Items "]" {% ([open, items, shut]) => bracketed("list", open, items, shut, item) %}
  | Atom "." %name {% ([subject, , name]) => selection(subject, name) %}
  | Atom "." "[" Items "]"
      {% ([array, , , indices, shut]) =>
        ({ kind: "index", array, indices: toArray(indices).map(item), ...between(array, shut) }) %}
  | "(" Operator ")"
      {% ([open, [token], shut]) =>
        ({ kind: "section", operator: token.text, ...between(open, shut) }) %}
  | "{" Fields "}" {% record(item) %}
  | "{" Expression "with" Updates "}"
      {% ([open, subject, , updates, shut]) =>
        ({ kind: "update", record: close(subject), updates: toArray(updates).map(update),
           ...between(open, shut) }) %}
  | Holes %stringEnd
      {% ([chain, last]) => {
        const holes = toArray(chain);
        return { kind: "interpolation", texts: [...holes.map(([text]) => text), last],
                 holes: holes.map(([, hole]) => item(hole)), ...between(holes[0][0], last) };
      } %}
Operator -> %operator | %comparison | "!"
Fields -> Field {% first %} | Fields "," Field {% more %}
Field -> %name | %name "=" Item
Updates -> Update {% first %} | Updates "," Update {% more %}
Update -> Path | Path "=" Item
Path -> %name {% first %} | Path "." %name {% more %}
Holes ->
    %stringStart Item {% (hole) => append(null, hole) %}
  | Holes %stringMiddle Item {% ([holes, ...hole]) => append(holes, hole) %}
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
Part -> Bound "<=" PatternAtom "<" Bound "->" PartBody
# An expression in which `;` is not a lead, since it ends the part.
PartBody -> PartLeads Operand | PartArms Operand
PartLeads -> null {% nothing %} | PartLeads Lead {% nextLead %}
PartArms ->
    PartLeads Match {% more %}
  | PartArms Match {% more %}
  | PartArms Lead {% nextLead %}
  | PartArms Operand "|" ArmHead {% nextArm %}
Bound -> BoundLeads Operand
BoundLeads ->
    null {% nothing %}
  | BoundLeads Arithmetic {% nextLead %}
