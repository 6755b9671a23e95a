import { type Moment, parseMoment } from "../../moment";
import { Fault, quote } from "../../source";

/** For each letter of a format: the field of an ISO date that it fills, and its most digits. */
const letters: Record<string, [field: number, digits: number]> = {
  Y: [0, 4],
  m: [1, 2],
  n: [1, 2],
  d: [2, 2],
  j: [2, 2],
  H: [3, 2],
  G: [3, 2],
  i: [4, 2],
  s: [5, 2],
};

/** PHP's `createFromFormat`, for formats of numbers. As there, what the format leaves out comes from `now`. */
export function readFormatted(format: string, text: string, now: Moment): Moment {
  const mismatch = (): Fault => new Fault(`${quote(text)} is not a date in the format ${quote(format)}.`);
  const fields = now.wall.toISOString().split(/\D/, 6);
  if (/(?<!\\)[HGis]/.test(format)) fields.fill("00", 3);
  let at = 0;
  for (const [part] of format.matchAll(/\\?./gs)) {
    const [field, digits] = letters[part] ?? [];
    if (field !== undefined && digits) {
      const [number] = /^\d+/.exec(text.slice(at, at + digits)) ?? [];
      if (!number) throw mismatch();
      fields[field] = number.padStart(digits, "0");
      at += number.length;
    } else if (/^[a-z!|+*?#]/i.test(part)) {
      throw new Fault(`createFromFormat cannot read ${quote(part)}. Use Carbon::parse, or pass an ISO 8601 date.`);
    } else if (text[at++] !== part.at(-1)) throw mismatch();
  }
  const moment = parseMoment(`${fields.slice(0, 3).join("-")} ${fields.slice(3).join(":")}`, now.zone);
  if (!moment || at < text.length) throw mismatch();
  return moment;
}
