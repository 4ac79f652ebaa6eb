/** Indented lines of C, with the `#line` directives that tie them to the source. */
import type { Place } from "../../src/support/diagnostics/diagnostic.js";
import { textLiteral } from "./syntax.js";

export class Writer {
  private readonly lines: string[] = [];
  private nesting = 0;
  private file: string | undefined;
  /** The source line that the C compiler takes the next line for. */
  private presumedLine = 0;

  get depth(): number {
    return this.nesting;
  }

  line(text = ""): void {
    this.lines.push(text === "" ? "" : "  ".repeat(this.nesting) + text);
    this.presumedLine++;
  }

  label(name: string): void {
    this.nesting--;
    this.line(`${name}:;`);
    this.nesting++;
  }

  /** The next line comes from this place. */
  at(place: Place): void {
    const line = Math.max(place.line, 1);
    if (place.file !== this.file) this.lines.push(`#line ${line} ${textLiteral(place.file)}`);
    else if (line !== this.presumedLine) this.lines.push(`#line ${line}`);
    this.file = place.file;
    this.presumedLine = line;
  }

  braces(opening: string, writeInside: () => void, closing = "}"): void {
    this.line(opening === "" ? "{" : `${opening} {`);
    this.indented(writeInside);
    this.line(closing);
  }

  ifElse(condition: string, whenTrue: readonly string[], whenFalse: readonly string[]): void {
    this.line(`if (${condition}) {`);
    this.indented(() => whenTrue.forEach((text) => this.line(text)));
    this.line("} else {");
    this.indented(() => whenFalse.forEach((text) => this.line(text)));
    this.line("}");
  }

  toString(): string {
    return [...this.lines, ""].join("\n");
  }

  private indented(write: () => void): void {
    this.nesting++;
    write();
    this.nesting--;
  }
}
