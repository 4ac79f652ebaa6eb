/** Command lines as lists of arguments, so that no shell ever reads a path. */

export interface Settings {
  readonly command: readonly string[];
  readonly include: readonly string[];
}

export interface Invocation {
  readonly command: string;
  readonly args: string[];
}

export function invocationOf(settings: Settings, ...words: string[]): Invocation {
  const [command = "rizzo", ...leading] = settings.command;
  const included = settings.include.map((path) => `-I=${path}`);
  return { command, args: [...leading, ...words, ...included] };
}
