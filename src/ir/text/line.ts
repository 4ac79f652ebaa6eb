/** The words of one line of a `.rcir` file, read from left to right. */
import { CompileError, type Span } from "../../support/diagnostics/diagnostic.js";
import { nearestName } from "../../support/diagnostics/suggest.js";
import { abbreviate, listAlternatives } from "../../support/diagnostics/wording.js";
import { type Locator, createLocator } from "../../support/locator.js";
import type { SourceFile } from "../../support/source.js";

/** A comment, a string, a name, or one mark. A name may hold `,` and `:`, but not end in one. */
const WORD = /\/\/.*|"(?:[^"\\]|\\.)*"|[^\s()",:](?:[^\s()"]*[^\s()",:])?|\S/gs;

interface Word {
  readonly text: string;
  readonly start: number;
}

export function quoted(word: string): string {
  return `\`${abbreviate(word)}\``;
}

export class Line {
  private position = 0;

  constructor(
    private readonly words: Word[],
    private readonly locate: Locator,
  ) {}

  private spanOf(first: Word, last: Word): Span {
    return this.locate(first.start, last.start + last.text.length);
  }

  get span(): Span {
    return this.spanOf(this.words[0], this.words[this.words.length - 1]);
  }

  /** Of the word read last. */
  get wordSpan(): Span {
    const word = this.words[Math.max(0, this.position - 1)];
    return this.spanOf(word, word);
  }

  /** Empty at the end of the line. */
  peek(): string {
    return this.words.at(this.position)?.text ?? "";
  }

  /** Points at the word read last. */
  fail(message: string, hint?: string): never {
    throw new CompileError(this.wordSpan, message, hint);
  }

  failUnknown(what: string, name: string, known: Iterable<string>, otherwise?: string): never {
    const nearest = nearestName(name, known);
    const hint = nearest === undefined ? otherwise : `did you mean \`${nearest}\`?`;
    return this.fail(`there is no ${what} ${quoted(name)}`, hint);
  }

  /** `what` says what belongs here. */
  next(what: string): string {
    if (this.position === this.words.length) this.fail(`the line ends where ${what} belongs`);
    return this.words[this.position++].text;
  }

  misplaced(word: string, what: string): never {
    return this.fail(`${quoted(word)} stands where ${what} belongs`);
  }

  accept(word: string): boolean {
    const isThere = this.peek() === word;
    if (isThere) this.position++;
    return isThere;
  }

  /** Takes a mark off the front of the next word. */
  acceptPrefix(mark: string): boolean {
    if (this.accept(mark)) return true;
    if (!this.peek().startsWith(mark)) return false;
    const { text, start } = this.words[this.position];
    this.words[this.position] = { text: text.slice(mark.length), start: start + mark.length };
    return true;
  }

  expect<Choice extends string>(...choices: readonly Choice[]): Choice {
    const what = listAlternatives(choices.map(quoted));
    const word = this.next(what);
    return choices.find((choice) => choice === word) ?? this.misplaced(word, what);
  }

  matching(pattern: RegExp, what: string): RegExpExecArray {
    const word = this.next(what);
    return pattern.exec(word) ?? this.misplaced(word, what);
  }

  name(what: string): string {
    return this.matching(/^[^(),:"].*/, what)[0];
  }

  number(what: string, least: number, most: number): number {
    const value = Number(this.matching(/^\d+$/, what)[0]);
    return value >= least && value <= most
      ? value
      : this.fail(`${what} is from ${least} to ${most}`);
  }

  /** One item or more, with commas between. */
  separated<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** In parentheses. */
  list<Item>(item: () => Item): Item[] {
    this.expect("(");
    const items = this.peek() === ")" ? [] : this.separated(item);
    this.expect(")");
    return items;
  }

  end(): void {
    if (this.peek() !== "") this.misplaced(this.next(""), "the end of the line");
  }
}

/** The lines that hold more than a comment, one after another. */
export class Lines {
  private readonly lines: Line[] = [];
  private position = 0;

  constructor({ path, text }: SourceFile) {
    const locate = createLocator(path, text);
    for (const line of text.matchAll(/[^\n]+/g)) {
      const words = [...line[0].matchAll(WORD)]
        .filter((word) => !word[0].startsWith("//"))
        .map((word) => ({ text: word[0], start: line.index + word.index }));
      if (words.length > 0) this.lines.push(new Line(words, locate));
    }
  }

  peek(): Line | undefined {
    return this.lines.at(this.position);
  }

  next(): Line | undefined {
    return this.lines.at(this.position++);
  }
}
