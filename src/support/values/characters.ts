/** Whole strings of bytes, read as characters: code points, and bytes that are not valid UTF-8. */
import { pointSize } from "./bytes.js";

export function countCharacters(bytes: string): number {
  let count = 0;
  for (let offset = 0; offset < bytes.length; offset += pointSize(bytes, offset)) count++;
  return count;
}

export function reverseCharacters(bytes: string): string {
  const characters: string[] = [];
  for (let offset = 0, end; offset < bytes.length; offset = end) {
    end = offset + pointSize(bytes, offset);
    characters.push(bytes.slice(offset, end));
  }
  return characters.reverse().join("");
}

export function upperAscii(bytes: string): string {
  return bytes.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function lowerAscii(bytes: string): string {
  return bytes.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
