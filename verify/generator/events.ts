import type { Chance } from "./chance.js";
import { WORDS } from "./leaves.js";

/** Programs listen on one port and write to another. A script stands in, so neither is opened. */
export const PORT = 7070;
export const OUTPUT_PORT = 7071;

const KEYS = ["a", "q", "7", "Enter", "ArrowUp", "é"];

export function writeEvents(chance: Chance, reactive: boolean): string {
  const text = (): string => (chance.percent(40) ? `${chance.between(0, 9)}` : chance.pick(WORDS));
  const kinds = [
    { weight: 10, write: () => `console ${text()}` },
    { weight: 2, write: () => `key ${chance.pick(KEYS)}` },
    { weight: 2, write: () => `port ${PORT} ${text()}` },
    { weight: 3, write: () => `advance ${chance.between(10, 110)}` },
  ];
  const events = reactive ? chance.several(6, 16, () => chance.weighted(kinds).write()) : [];
  return [`seed ${chance.between(0, 999)}`, ...events]
    .map((line) => `${line.trimEnd()}\n`)
    .join("");
}
