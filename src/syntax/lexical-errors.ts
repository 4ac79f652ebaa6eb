/** Words the errors of text that is no token. */
import { ATTRIBUTES, type Token } from "../../grammar/lexer.js";
import { nearestName } from "../support/diagnostics/suggest.js";
import { abbreviate } from "../support/diagnostics/wording.js";

export interface Complaint {
  readonly message: string;
  readonly hint?: string;
}

const FOREIGN_CHARACTERS: Readonly<Record<string, string>> = {
  "#": "a comment starts with `//`",
  "'": 'a string is written in double quotes, as in "text"',
  "`": 'a string is written in double quotes, as in "text"',
  "&": "the logical and is `&&`",
  "^": "strings are joined with `+`",
  "@": "lists are joined with `list_append`",
  "\\": "a function is written `fun x -> …`",
  "→": "write `->`",
};

/** Undefined if the token is a proper one. */
export function lexicalComplaint(token: Token): Complaint | undefined {
  switch (token.type) {
    case "openComment":
      return { message: "this comment is never closed", hint: "end it with `*/`" };
    case "openString":
      return {
        message: "this string is not closed on its line",
        hint: 'end it with `"`, and write a line break as `\\n`',
      };
    case "openHole":
      return {
        message: "this line ends inside the `\\(…)` of a string",
        hint: 'close it with `)`, and the string with `"`; a backslash itself is written `\\\\`',
      };
    case "badNumber":
      return {
        message: `\`${abbreviate(token.text)}\` is not a number`,
        hint: "numbers are written as in `42`, `1_000`, `0xFF`, `0b1010`, `1.5` and `2.5e-7`",
      };
    case "attribute":
      if (ATTRIBUTES.includes(token.text)) return undefined;
      return {
        message: `\`${abbreviate(token.text)}\` is not an attribute`,
        hint: attributeHint(token.text),
      };
    case "stray":
      return strayComplaint(token.text);
    default:
      return undefined;
  }
}

function attributeHint(written: string): string {
  const nearest = nearestName(written, ATTRIBUTES);
  if (nearest !== undefined) return `did you mean \`${nearest}\`?`;
  return `the attributes are ${ATTRIBUTES.map((name) => `\`${name}\``).join(", ")}`;
}

function strayComplaint(character: string): Complaint {
  const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  const code = `U+${hex.padStart(4, "0")}`;
  if (/[“”„‟‘’‚«»]/.test(character)) {
    return {
      message: `${character} is a smart quote (a curly quotation mark), which does not make a string`,
      hint: 'write a straight double quote: "',
    };
  }
  if (/[‐-―−]/.test(character)) {
    return { message: `${character} is a typographic dash (${code})`, hint: "write a plain `-`" };
  }
  if (/\p{Z}/u.test(character)) {
    return {
      message: `this is a non-breaking or other special space (${code})`,
      hint: "replace it with a plain space",
    };
  }
  if (/\p{C}/u.test(character)) {
    return { message: `the invisible character ${code} cannot stand here`, hint: "delete it" };
  }
  const hint = /[\p{L}\p{M}]/u.test(character)
    ? "a name is made of ASCII letters, digits, `_` and `'`"
    : FOREIGN_CHARACTERS[character];
  return { message: `the character \`${character}\` has no meaning outside a string`, hint };
}
