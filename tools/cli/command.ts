import type { Argv } from "yargs";
import { namesStream } from "./once-only.js";
import { canEnlargeStack, restartWithLargeStack } from "../host/stack.js";

/** A command imports what only it needs inside `execute`, so that the others start quickly. */
export interface CommandDefinition<Arguments> {
  readonly usage: string;
  readonly summary: string;
  readonly examples: readonly [commandLine: string, meaning: string][];
  options(parser: Argv): Argv<Arguments>;
  /** Gives the exit status. */
  execute(args: Arguments): number | Promise<number>;
}

/** Adds itself to the parser. If the command line names it, it hands over the work to do. */
export type Command = (parser: Argv, choose: (work: Work) => void) => void;

export type Work = () => number | Promise<number>;

export function defineCommand<Arguments>(definition: CommandDefinition<Arguments>): Command {
  return (parser, choose) => {
    parser.command(
      definition.usage,
      definition.summary,
      (subparser) => definition.options(subparser).example(definition.examples),
      (args) =>
        choose(() => {
          // A restart that waited for the stack to run out would find a pipe empty.
          if (namesStream(args) && canEnlargeStack()) return restartWithLargeStack();
          return definition.execute(args as Arguments);
        }),
    );
  };
}
