/** Small pieces of the sentences that diagnostics are made of. */

/** The nearest offset, going back, at which a cut leaves no half of a surrogate pair. */
export function characterStart(text: string, offset: number): number {
  const isInsidePair = (text.codePointAt(offset - 1) ?? 0) > 0xffff;
  return isInsidePair ? offset - 1 : offset;
}

export function abbreviate(text: string, limit = 60): string {
  return text.length <= limit ? text : `${text.slice(0, characterStart(text, limit - 1))}…`;
}

export function listAlternatives(items: readonly string[]): string {
  if (items.length <= 1) return items.join("");
  return `${items.slice(0, -1).join(", ")} or ${items[items.length - 1]}`;
}

/** `no fields`, `1 field`, `2 fields`. */
export function counted(count: number, noun: string): string {
  return count === 1 ? `1 ${noun}` : `${count === 0 ? "no" : count} ${noun}s`;
}
