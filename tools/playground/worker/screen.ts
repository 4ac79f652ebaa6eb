/** As much of a terminal as the library's calls need: text, clearing and moving the cursor. */

export const KEPT_LINES = 1000;
const COLUMNS = 500;
const ESCAPE = "\x1b";
const LONGEST_SEQUENCE = 32;

function clamp(value: number, limit: number): number {
  return Math.max(0, Math.min(value, limit - 1));
}

export class Screen {
  private readonly decoder = new TextDecoder();
  private lines: string[][] = [[]];
  private row = 0;
  private column = 0;
  /** What has come of an escape sequence, which may arrive in several writes. */
  private sequence = "";

  get text(): string {
    const kept = this.lines.slice(-KEPT_LINES);
    return kept.map((line) => line.join("")).join("\n");
  }

  write(bytes: string): void {
    const buffer = new Uint8Array(bytes.length);
    for (let index = 0; index < bytes.length; index++) buffer[index] = bytes.charCodeAt(index);
    for (const character of this.decoder.decode(buffer, { stream: true })) this.put(character);
  }

  private put(character: string): void {
    if (this.sequence !== "" || character === ESCAPE) this.extendSequence(character);
    else if (character === "\n") this.moveTo(this.row + 1, 0);
    else if (character === "\r") this.column = 0;
    else if (character === "\b") this.column = Math.max(0, this.column - 1);
    else if (character >= " " || character === "\t") this.print(character);
  }

  private print(character: string): void {
    if (this.column >= COLUMNS) this.moveTo(this.row + 1, 0);
    const line = this.lines[this.row];
    while (line.length < this.column) line.push(" ");
    line[this.column++] = character;
  }

  private moveTo(row: number, column: number): void {
    while (this.lines.length <= row) this.lines.push([]);
    // Old lines go in batches, so that each line is moved once.
    const dropped = this.lines.length > 2 * KEPT_LINES ? KEPT_LINES : 0;
    if (dropped > 0) this.lines = this.lines.slice(dropped);
    this.row = row - dropped;
    this.column = column;
  }

  private extendSequence(character: string): void {
    const sequence = this.sequence + character;
    const isUnfinished = /^.(\[[ -?]*)?$/.test(sequence) && sequence.length < LONGEST_SEQUENCE;
    this.sequence = isUnfinished ? sequence : "";
    if (!isUnfinished && sequence[1] === "[") this.obey(character, sequence.slice(2, -1));
  }

  /** Any other sequence, such as a colour, is left out. */
  private obey(command: string, parameters: string): void {
    if (command === "H") {
      const [row = 0, column = 0] = parameters.split(";").map((text) => (Number(text) || 1) - 1);
      this.moveTo(clamp(row, KEPT_LINES), clamp(column, COLUMNS));
    } else if (command === "J" && parameters === "2") {
      this.lines = [];
      this.moveTo(0, 0);
    } else if (command === "K") {
      this.lines[this.row].splice(parameters === "2" ? 0 : this.column);
    }
  }
}
