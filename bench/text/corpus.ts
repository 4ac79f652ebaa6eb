/** A text of made-up words whose frequencies follow Zipf's law, as those of real ones do. */

export interface Corpus {
  readonly text: string;
  /** The ten commonest words, each on a line after its count. */
  readonly commonest: string;
}

const VOCABULARY = 70_000;
const WORDS_PER_LINE = 10;
const LETTERS = "abcdefghijklmnopqrstuvwxyz";

/** Lehmer's generator, so that every run has the same text. It gives numbers between 0 and 1. */
function randomNumbers(): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 1;
  return () => {
    state = (state * 48_271) % modulus;
    return state / modulus;
  };
}

function vocabulary(random: () => number): string[] {
  const letter = (): string => LETTERS[Math.floor(random() * LETTERS.length)];
  const words = new Set<string>();
  while (words.size < VOCABULARY) {
    words.add(Array.from({ length: 3 + Math.floor(random() * 8) }, letter).join(""));
  }
  return [...words];
}

/** Every word occurs, and each line starts with a capital. */
export function corpusOf(bytes: number): Corpus {
  const random = randomNumbers();
  const words = vocabulary(random);
  const counts = words.map(() => 0);
  const pick = (rank: number): string => {
    counts[rank]++;
    return words[rank];
  };
  const anyWord = (): string => pick(Math.floor(VOCABULARY ** random()) - 1);
  const lines: string[] = [];
  for (let size = 0; size < bytes;) {
    const first = lines.length < VOCABULARY ? pick(lines.length) : anyWord();
    const line = [first, ...Array.from({ length: WORDS_PER_LINE - 1 }, anyWord)].join(" ");
    lines.push(`${line[0].toUpperCase()}${line.slice(1)}\n`);
    size += line.length + 1;
  }
  const ranks = [...counts.keys()].sort((left, right) => counts[right] - counts[left]);
  const commonest = ranks.slice(0, 10).map((rank) => `${counts[rank]} ${words[rank]}\n`);
  return { text: lines.join(""), commonest: commonest.join("") };
}
