/** The debug console takes a name, or one of the commands of `rizzo debug` that has no button. */
import { CELL_COMMANDS } from "../../interp/debugger/commands/cells.js";
import { FRAME_COMMANDS } from "../../interp/debugger/commands/frames.js";
import { MOVING_COMMANDS } from "../../interp/debugger/commands/moving.js";
import { visibleNames } from "../../interp/debugger/commands/names.js";
import { type Command, CommandError, type Context } from "../../interp/debugger/context.js";
import { table } from "../../interp/debugger/inspect/table.js";
import { printable } from "../../src/support/diagnostics/render.js";
import { BY_COMMAND, type Motion } from "./motion.js";

const among = (commands: readonly Command[], ...names: string[]): Command[] =>
  commands.filter(({ name }) => names.includes(name));

const FORWARDS = among(MOVING_COMMANDS, "step", "tick", "send", "queue");
const MOVING = [...FORWARDS, ...among(MOVING_COMMANDS, "back", "goto")];

const HELP: Command = {
  name: "help",
  summary: "List these commands; a variable's name, or a cell such as #3, shows its value",
  run: () => table(COMMANDS.map(({ name, operand = "", summary }) => [name, operand, summary])),
};

const COMMANDS = [...MOVING, ...among(FRAME_COMMANDS, "print", "ir"), ...CELL_COMMANDS, HELP];

export interface ConsoleCommand {
  readonly moves: boolean;
  run(): Promise<string>;
}

/** A variable hides a command of the same name. */
export function commandIn(context: Context, line: string): ConsoleCommand | undefined {
  const [, word, rest] = /^\s*(\S*)\s*(.*)$/s.exec(line)!;
  const command = COMMANDS.find(({ name }) => name === word);
  if (!command || (rest === "" && visibleNames(context).includes(word))) return undefined;
  // The text of an event runs to the end of the line.
  const operand = command.operand === "EVENT" ? rest : rest.trimEnd();
  if (context.timeline.hasEnded && FORWARDS.includes(command)) {
    throw new CommandError("the run is over; step back to return into it");
  }
  return {
    moves: MOVING.includes(command),
    run: async () => (await command.run(context, operand)).map(printable).join("\n"),
  };
}

export function asMotion(command: ConsoleCommand, say: (text: string) => void): Motion {
  return async () => {
    try {
      const text = await command.run();
      if (text !== "") say(text);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      say(`error: ${error.message}`);
    }
    return BY_COMMAND;
  };
}
