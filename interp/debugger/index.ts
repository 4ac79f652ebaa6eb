/** The debugger, without its terminal: lines of commands in, lines of text out. */
import { printable } from "../../src/support/diagnostics/render.js";
import { nearestName } from "../../src/support/diagnostics/suggest.js";
import { listAlternatives } from "../../src/support/diagnostics/wording.js";
import { CELL_COMMANDS } from "./commands/cells.js";
import { FRAME_COMMANDS } from "./commands/frames.js";
import { MOVING_COMMANDS } from "./commands/moving.js";
import { describeStop } from "./commands/stop-view.js";
import { STOPPING_COMMANDS } from "./commands/stopping.js";
import { type Command, CommandError, type Context, type Subject } from "./context.js";
import { table } from "./inspect/table.js";
import { Stops } from "./stops.js";
import { Timeline, type TimelineOptions } from "./time/timeline.js";

export type { Subject } from "./context.js";

export type DebuggerOptions = TimelineOptions & Pick<Context, "isInterrupted">;

export interface Reply {
  /** Safe to show: the program's text in them cannot drive a terminal. */
  readonly lines: readonly string[];
  readonly quits: boolean;
  /** Whether an empty line should do the command again. */
  readonly repeats: boolean;
}

const CELL_HELP =
  "A CELL is a number such as #3, or a variable. The start of a command's name is enough.";

const QUIT: Command = { name: "quit", aliases: ["q", "exit"], summary: "Leave", run: () => [] };

const HELP: Command = {
  name: "help",
  aliases: ["h", "?"],
  operand: "[COMMAND]",
  summary: "List the commands",
  complete: () => COMMANDS.map(({ name }) => name),
  run(_, topic) {
    const rows = (topic === "" ? COMMANDS : [findCommand(topic)]).map(
      ({ name, operand, aliases, summary }) => [
        `${name} ${operand ?? ""}`,
        aliases?.[0] ?? "",
        summary,
      ],
    );
    return [...table(rows), CELL_HELP];
  },
};

export const COMMANDS: readonly Command[] = [
  ...MOVING_COMMANDS,
  ...STOPPING_COMMANDS,
  ...FRAME_COMMANDS,
  ...CELL_COMMANDS,
  HELP,
  QUIT,
];

function commandsFor(word: string): Command[] {
  const exact = COMMANDS.find(({ name, aliases }) => name === word || aliases?.includes(word));
  return exact ? [exact] : COMMANDS.filter(({ name }) => name.startsWith(word));
}

function findCommand(word: string): Command {
  const found = commandsFor(word);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new CommandError(
      `\`${word}\` could be ${listAlternatives(found.map(({ name }) => name))}`,
    );
  }
  const nearest = nearestName(
    word,
    COMMANDS.map(({ name }) => name),
  );
  const hint = nearest ? `did you mean \`${nearest}\`?` : "`help` lists them";
  throw new CommandError(`there is no command \`${word}\`; ${hint}`);
}

export class Debugger {
  private readonly context: Context;

  constructor(subject: Subject, options: DebuggerOptions) {
    const timeline = new Timeline(subject.program, options);
    const { isInterrupted } = options;
    this.context = { ...subject, timeline, stops: new Stops(), frame: 0, isInterrupted };
  }

  describeStop(): string[] {
    return describeStop(this.context).map(printable);
  }

  /** Blank lines and those that start with `#` do nothing. */
  async execute(line: string): Promise<Reply> {
    const [, word, rest] = /^\s*(\S*)\s*(.*)$/s.exec(line)!;
    if (word === "" || word.startsWith("#")) return { lines: [], quits: false, repeats: false };
    const { context } = this;
    const { time } = context.timeline;
    try {
      const command = findCommand(word);
      // The text of an event runs to the end of the line.
      const operand = command.operand === "EVENT" ? rest : rest.trimEnd();
      if (!command.operand && operand !== "") {
        throw new CommandError(`\`${command.name}\` takes nothing after it`);
      }
      const lines = await command.run(context, operand);
      if (context.timeline.time !== time) context.frame = 0;
      return {
        lines: lines.map(printable),
        quits: command === QUIT,
        repeats: command.repeats ?? false,
      };
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      return { lines: [printable(`error: ${error.message}`)], quits: false, repeats: false };
    }
  }

  /** The words that the last word of an unfinished line could become, and that last word. */
  complete(line: string): [candidates: string[], word: string] {
    const words = line.trimStart().split(/\s+/);
    const word = words[words.length - 1];
    const commands = commandsFor(words[0]);
    let choices: readonly string[] = [];
    if (words.length === 1) choices = COMMANDS.map(({ name }) => name);
    else if (words.length === 2 && commands.length === 1) {
      choices = commands[0].complete?.(this.context) ?? [];
    }
    return [choices.filter((choice) => choice.startsWith(word)).sort(), word];
  }
}
