/**
 * Cuts C into its top-level declarations. It reads only the runtime and generated code, so it relies
 * on their layout: no two declarations share a line, and only macros are written in capitals.
 */

export interface Declaration {
  /** With the comment above it. */
  readonly comment: string;
  readonly text: string;
  /** An `expansion` is a use of a macro that defines functions. `other` is a type or a directive. */
  readonly kind: "function" | "prototype" | "variable" | "macro" | "expansion" | "other";
  /** Empty for those two. */
  readonly name: string;
  /** Every identifier in it. */
  readonly mentions: ReadonlySet<string>;
}

const COMMENT_OR_LITERAL = /\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const IDENTIFIER = /\b[A-Za-z_]\w*/g;
const MACRO_USE = /\b[A-Z][A-Z_]*\([^()]*\)|__attribute__\(\(.*?\)\)/g;
const LONE_MACRO_USE = /^[A-Z_]+\([^()]*\)$/;
const TYPE = /^(typedef|enum|_Static_assert|struct \w+ \{)/;
/** A name, and what follows it. The second form is that of an array of pointers to functions. */
const DECLARATOR = /\(\*const (\w+)(\[)|(\w+)\s*(\((?!\*)|[[=;])/;

/** The same lines, with blanks in place of comments and of what is in quotes. */
function codeOf(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, (found) => found.replace(/[^\n]+/g, " "));
}

function depthChange(line: string): number {
  return line.split("{").length - line.split("}").length;
}

/** The line after the declaration that begins at `start`. */
function endOf(lines: readonly string[], start: number): number {
  let end = start;
  if (lines[start].startsWith("#")) {
    while (lines[end].endsWith("\\")) end++;
    return end + 1;
  }
  if (LONE_MACRO_USE.test(lines[start])) return start + 1;
  for (let depth = 0; ; end++) {
    depth += depthChange(lines[end]);
    if (depth === 0 && /[;}]$/.test(lines[end].trimEnd())) return end + 1;
  }
}

function identify(code: string): Pick<Declaration, "kind" | "name"> {
  const macro = /^#define (\w+)/.exec(code);
  if (macro) return { kind: "macro", name: macro[1] };
  if (LONE_MACRO_USE.test(code)) return { kind: "expansion", name: "" };
  if (code.startsWith("#") || TYPE.test(code)) return { kind: "other", name: "" };
  const head = code.replace(/^static struct( \w+)? \{[^]*\}/, "").replace(MACRO_USE, "");
  const [, pointers, , plain, next] = DECLARATOR.exec(head)!;
  const name = pointers ?? plain;
  if (next === "(" && !code.trimEnd().endsWith(";")) return { kind: "function", name };
  const isPrototype = next === "(" || code.startsWith("rzw_handler ");
  return { kind: isPrototype ? "prototype" : "variable", name };
}

export function declarationsOf(source: string): Declaration[] {
  const lines = source.split("\n");
  const codeLines = codeOf(source).split("\n");
  const declarations: Declaration[] = [];
  let commentStart = 0;
  for (let start = 0; start < lines.length;) {
    if (codeLines[start].trim() === "") {
      if (lines[start++] === "") commentStart = start;
      continue;
    }
    const end = endOf(codeLines, start);
    const code = codeLines.slice(start, end).join("\n").trim();
    declarations.push({
      comment: lines.slice(commentStart, start).join("\n"),
      text: lines.slice(start, end).join("\n"),
      mentions: new Set(code.match(IDENTIFIER)),
      ...identify(code),
    });
    start = commentStart = end;
  }
  return declarations;
}
