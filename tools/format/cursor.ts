/** Hands out a file's tokens in order, each with the comments before it, so that none is lost. */
import { builders } from "prettier/doc";
import type { Comment, Lexed, Token } from "../../grammar/lexer.js";

export type Doc = builders.Doc;

const { hardline, join, line, lineSuffix, literalline, softline } = builders;

const BLANK_LINE = [hardline, hardline];

const OPENERS = ["(", "["];
const CLOSERS = [")", "]", ",", ";"];

function asWritten(text: string): Doc {
  return join(literalline, text.split("\n"));
}

function commentDoc({ kind, text, breaksBefore }: Comment): Doc {
  if (kind === "block") return asWritten(text);
  // A comment at the end of a line does not count towards its width.
  return breaksBefore === 0 ? lineSuffix(text.trimEnd()) : text.trimEnd();
}

function lineBreaks(count: number): Doc {
  return count > 1 ? BLANK_LINE : hardline;
}

/** A gap that holds a space even where the style has none. */
function widened(space: Doc): Doc {
  if (space === "") return " ";
  return space === softline ? line : space;
}

export class Cursor {
  private tokenIndex = 0;
  private commentIndex = 0;
  /** The end of the last token or comment that was handed out. */
  private offset = 0;
  private isAfterComment = false;
  /** The first to ask for the gap before a token decides it. */
  private isGapOpen = true;

  constructor(
    private readonly text: string,
    private readonly lexed: Lexed,
  ) {}

  get next(): Token {
    return this.lexed.tokens[this.tokenIndex];
  }

  /** Whether the next token was written with nothing before it. */
  get isTouching(): boolean {
    return this.next.start === this.offset;
  }

  /** The line feeds that were written before the next comment or token. */
  get breaks(): number {
    const end = this.nextComment?.start ?? this.lexed.tokens.at(this.tokenIndex)?.start;
    return this.text.slice(this.offset, end).split("\n").length - 1;
  }

  private get nextComment(): Comment | undefined {
    const comment = this.lexed.comments.at(this.commentIndex);
    return comment?.tokenIndex === this.tokenIndex ? comment : undefined;
  }

  /** The comments before the next token. Each stays beside the code, or on a line of its own. */
  comments(): Doc[] {
    const parts: Doc[] = [];
    for (let comment = this.nextComment; comment; comment = this.nextComment) {
      parts.push(this.spaceBefore(comment), this.takeComment(comment));
    }
    return parts;
  }

  /** The comments that end the current line. A `///` is left to the declaration after it. */
  trailingComments(): Doc[] {
    const parts: Doc[] = [];
    for (let comment = this.nextComment; comment; comment = this.nextComment) {
      if (comment.breaksBefore > 0 || comment.kind === "doc") break;
      parts.push(" ", this.takeComment(comment));
    }
    return parts;
  }

  /** The comments above a declaration, for a caller that has already begun a line. */
  heading(): Doc[] {
    const first = this.nextComment;
    const isLast = this.tokenIndex === this.lexed.tokens.length;
    if (first) {
      const comments = [this.takeComment({ ...first, breaksBefore: 1 }), this.comments()];
      return isLast ? comments : [comments, this.gap(" ")];
    }
    this.isGapOpen = false;
    return [];
  }

  /** What stands before the next token: `space`, unless a comment ends the line. */
  gap(space: Doc): Doc {
    const comments = this.comments();
    if (!this.isGapOpen) return "";
    this.isGapOpen = false;
    if (!this.isAfterComment) return space;
    if (this.breaks > 0) return [comments, lineBreaks(this.breaks)];
    return [comments, CLOSERS.includes(this.next.text) ? space : widened(space)];
  }

  /** A gap between two things of one kind, where a blank line is kept. */
  between(space: Doc): Doc {
    const comments = this.comments();
    return [comments, this.gap(this.breaks > 1 ? BLANK_LINE : space)];
  }

  /** The next tokens, with no space between them. */
  take(count = 1): Doc {
    return Array.from({ length: count }, () => this.verbatim(0));
  }

  /** The next tokens, each after a space. */
  spaced(count = 1): Doc {
    return Array.from({ length: count }, () => [this.gap(" "), this.take()]);
  }

  /** The next token and those that start within `length` characters of it, as they were written. */
  verbatim(length: number): Doc {
    const gap = this.gap("");
    const { tokens, comments } = this.lexed;
    const { start } = this.next;
    do this.offset = tokens[this.tokenIndex++].end;
    while ((tokens.at(this.tokenIndex)?.start ?? Infinity) < start + length);
    while ((comments.at(this.commentIndex)?.start ?? Infinity) < this.offset) this.commentIndex++;
    this.isAfterComment = false;
    this.isGapOpen = true;
    return [gap, asWritten(this.text.slice(start, this.offset))];
  }

  private spaceBefore({ kind, breaksBefore }: Comment): Doc {
    if (breaksBefore > 0) return lineBreaks(breaksBefore);
    const followsOpener = !this.isAfterComment && OPENERS.includes(this.text[this.offset - 1]);
    return followsOpener && kind === "block" ? "" : " ";
  }

  private takeComment(comment: Comment): Doc {
    this.offset = comment.end;
    this.isAfterComment = true;
    this.commentIndex++;
    return commentDoc(comment);
  }
}
