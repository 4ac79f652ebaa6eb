const FNV_BASIS = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** 32-bit FNV-1a. */
export function checksumOf(bytes: string): number {
  let sum = FNV_BASIS;
  for (let index = 0; index < bytes.length; index++) {
    sum = Math.imul(sum ^ bytes.charCodeAt(index), FNV_PRIME);
  }
  return sum >>> 0;
}
