import { eastAsianWidth } from "get-east-asian-width";

/** Marks, format characters but the soft hyphen, and the later letters of a Hangul syllable. */
const JOINS_PREVIOUS = /(?!\xad)[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;

/** The columns that a terminal gives one code point. */
export function columnsOf(character: string): number {
  return JOINS_PREVIOUS.test(character) ? 0 : eastAsianWidth(character.codePointAt(0) ?? 0);
}
