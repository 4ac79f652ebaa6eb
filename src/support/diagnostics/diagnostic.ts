/** A position in a source file. Lines and columns count from 1; a column counts code points. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function formatPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** A stretch of source that begins at its place. Offsets index the file's decoded text. */
export interface Span extends Place {
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly span: Span;
  /** One plain sentence. */
  readonly message: string;
  readonly hint?: string;
}

/** Thrown by a stage that cannot go on; the pipeline turns it back into data. */
export class CompileError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(span: Span, message: string, hint?: string) {
    super(message);
    this.diagnostic = { severity: "error", span, message, hint };
  }
}
