/** A draft as the fragment of a link. A browser sends a fragment to no server. */
import { compress, expand } from "./packing.js";
import type { Draft } from "./protocol.js";

const PREFIX = "#v1=";
const MAX_DRAFT_BYTES = 2 ** 21;
const MAX_FRAGMENT_LENGTH = 2 ** 18;

/** Gives nothing for a draft that is too large for a link. */
export function fragmentOf(draft: Draft): string | undefined {
  const bytes = new TextEncoder().encode(JSON.stringify(draft));
  if (bytes.length > MAX_DRAFT_BYTES) return undefined;
  const packed = compress(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const fragment = PREFIX + packed;
  return fragment.length > MAX_FRAGMENT_LENGTH ? undefined : fragment;
}

/** Gives nothing for a fragment that is damaged or too large. */
export function draftOf(fragment: string): Draft | undefined {
  if (!fragment.startsWith(PREFIX) || fragment.length > MAX_FRAGMENT_LENGTH) return undefined;
  const packed = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  try {
    const json = new TextDecoder().decode(expand(packed, MAX_DRAFT_BYTES));
    const { source, level, ir } = JSON.parse(json) as Record<string, unknown>;
    if (typeof source !== "string" || (level !== 0 && level !== 2)) return undefined;
    return typeof ir === "string" ? { source, level, ir } : { source, level };
  } catch {
    return undefined;
  }
}
