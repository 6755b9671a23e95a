/** PHP's integers are bigints here, and its floats are numbers. */
export type Numeric = bigint | number;

/** An integer that overflows 64 bits becomes a float. */
export function fit(integer: bigint): Numeric {
  return BigInt.asIntN(64, integer) === integer ? integer : Number(integer);
}

export function truncate(number: Numeric): bigint {
  if (typeof number === "bigint") return number;
  return Number.isFinite(number) ? BigInt.asIntN(64, BigInt(Math.trunc(number))) : 0n;
}

const numericStart = /^[ \t\n\r\v\f]*([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[ \t\n\r\v\f]*/i;
/** Longer than any float, and keeps the cost of a conversion constant. */
const longestNumber = 400;

/** The number that a text starts with, and whether that is all of the text. */
export function leadingNumber(text: string): { number: Numeric; isWhole: boolean } {
  const [match, digits] = numericStart.exec(text.slice(0, longestNumber)) ?? [];
  if (digits === undefined) return { number: 0n, isWhole: false };
  return { number: /[.e]/i.test(digits) ? Number(digits) : fit(BigInt(digits)), isWhole: match === text };
}

export function parseNumeric(text: string): Numeric | undefined {
  const { number, isWhole } = leadingNumber(text);
  return isWhole ? number : undefined;
}

/** As `echo` prints a float: 14 significant digits. */
export function printFloat(float: number): string {
  if (Number.isNaN(float)) return "NAN";
  if (!Number.isFinite(float)) return float > 0 ? "INF" : "-INF";
  if (float === 0) return Object.is(float, -0) ? "-0" : "0";
  const rounded = Number(float.toPrecision(14));
  return Math.abs(rounded) >= 1e14 || Math.abs(rounded) < 1e-4 ? scientific(rounded).toUpperCase() : String(rounded);
}

export function scientific(float: number): string {
  return float.toExponential().replace(/^(-?\d)e/, "$1.0e");
}

/** Half away from zero, on the decimal that the author sees: 1.005 rounds to 1.01. */
export function round(float: number, places: number): number {
  const scale = 10 ** Math.min(Math.abs(places), 308);
  const scaled = Math.abs(places < 0 ? float / scale : float * scale);
  if (!(scaled < 1e15)) return float;
  const whole = Math.sign(float) * Math.round(Number(scaled.toPrecision(15)));
  return places < 0 ? whole * scale : whole / scale;
}

/** The digits of a float's magnitude, never with an exponent. An exact half goes to the even digit, as in C. */
export function fixed(float: number, places: number): string {
  const magnitude = Math.abs(float);
  if (!Number.isFinite(magnitude)) return Number.isNaN(magnitude) ? "nan" : "inf";
  if (magnitude >= 1e21) return `${BigInt(magnitude)}${(0).toFixed(places).slice(1)}`;
  const [, below] = /^(.*[02468])\.?50{30}$/.exec(magnitude.toFixed(places + 31)) ?? [];
  return below ?? magnitude.toFixed(places);
}
