/**
 * The bundle gives yargs this in place of `string-width`. yargs lays out the help on every run,
 * and loading Unicode's width tables for it would double the cost of parsing the command line.
 * The help is ASCII, where a character is a column.
 */
export default function helpWidth(text: string): number {
  return text.length;
}
