/** Bytes as text that is safe in a page: deflated, then base64. */
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";

export function compress(bytes: Uint8Array): string {
  return btoa(strFromU8(deflateSync(bytes), true));
}

/** Throws if the text is damaged. Gives no more than `limit` bytes. */
export function expand(text: string, limit?: number): Uint8Array {
  const out = limit === undefined ? undefined : new Uint8Array(limit);
  return inflateSync(strToU8(atob(text), true), { out });
}
