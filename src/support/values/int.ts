/** How an `Int` is read. */

const INT_TEXT = /^[ \t\n\v\f\r]*([+-]?)0*(\d{1,19})$/;

/** Reads optional white space and a sign, then digits. Gives nothing if it does not fit. */
export function readInt(bytes: string): bigint | undefined {
  const match = INT_TEXT.exec(bytes);
  if (match === null) return undefined;
  const [, sign, digits] = match;
  const value = sign === "-" ? -BigInt(digits) : BigInt(digits);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}
