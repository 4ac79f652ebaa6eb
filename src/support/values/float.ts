/** How a `Float` is written and read. */

export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value === Infinity) return "inf";
  if (value === -Infinity) return "-inf";
  if (Object.is(value, -0)) return "-0.0";
  const text = String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

const FLOAT_TEXT = /^[ \t\n\v\f\r]*([+-]?)(inf|nan|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

/** Reads optional white space and a sign, then `inf`, `nan` or a decimal number. */
export function readFloat(bytes: string): number | undefined {
  const match = FLOAT_TEXT.exec(bytes);
  if (match === null) return undefined;
  const [, sign, digits] = match;
  if (digits === "nan") return NaN;
  const magnitude = digits === "inf" ? Infinity : Number(digits);
  return sign === "-" ? -magnitude : magnitude;
}

const EXPONENT_BIAS = 1023n;
const FRACTION_BITS = 52n;
const EXPONENT_MASK = 0x7ffn;
const bits = new DataView(new ArrayBuffer(8));

export function powerOfTwo(power: bigint): number {
  bits.setBigUint64(0, ((power + EXPONENT_BIAS) & EXPONENT_MASK) << FRACTION_BITS);
  return bits.getFloat64(0);
}

export function exponentOf(value: number): bigint {
  bits.setFloat64(0, value);
  return ((bits.getBigUint64(0) >> FRACTION_BITS) & EXPONENT_MASK) - EXPONENT_BIAS;
}

/** No float has more digits after the point that are not 0. */
const MAX_DECIMALS = 1074;

/** As C's `%.*f` writes it, with the count of decimals moved into 0 to 1074. `nan` has no sign. */
export function formatFixed(wanted: bigint, value: number): string {
  if (!Number.isFinite(value)) return formatFloat(value);
  const decimals = Math.min(Math.max(Number(wanted), 0), MAX_DECIMALS);
  let whole = Math.abs(value);
  let divisor = 1n;
  for (; !Number.isInteger(whole); whole *= 2) divisor *= 2n;
  const scaled = BigInt(whole) * 10n ** BigInt(decimals);
  const below = scaled / divisor;
  const excess = 2n * (scaled % divisor) - divisor;
  const roundsUp = excess > 0n || (excess === 0n && below % 2n === 1n);
  const digits = String(roundsUp ? below + 1n : below).padStart(decimals + 1, "0");
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (decimals === 0) return sign + digits;
  return `${sign}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}
