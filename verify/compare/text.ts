import type { Mismatch, Runner } from "./difference.js";

const CONTEXT_BEFORE = 30;
const CONTEXT_AFTER = 50;

function excerpt(text: string, offset: number): string {
  const start = Math.max(0, offset - CONTEXT_BEFORE);
  const end = offset + CONTEXT_AFTER;
  const quoted = JSON.stringify(text.slice(start, end));
  return `${start > 0 ? "..." : ""}${quoted}${end < text.length ? "..." : ""}`;
}

/** Shows two texts of any length around the first place where they part. */
export function compareText(
  subject: string,
  [firstRunner, first]: [Runner, string],
  [secondRunner, second]: [Runner, string],
): Mismatch | undefined {
  if (first === second) return undefined;
  let offset = 0;
  while (first[offset] === second[offset]) offset++;
  return {
    subject,
    values: { [firstRunner]: excerpt(first, offset), [secondRunner]: excerpt(second, offset) },
  };
}
