import { tzOffset } from "@date-fns/tz";
import { LRUCache } from "lru-cache";
import { Fault, quote } from "./source";

const minute = 60_000;
const day = 86_400_000;
const zoneNames = new LRUCache<string, string>({ max: 1000 });

/** An instant, seen from a time zone: an IANA name or an offset such as `+05:30`. The server's own zone plays no part. */
export class Moment {
  /** Minutes east of UTC. */
  readonly offset: number;
  /** The time on the zone's clocks, held in the UTC fields. */
  readonly wall: Date;

  constructor(
    readonly time: number,
    readonly zone: string,
  ) {
    if (!(Math.abs(time) < 2.5e14)) throw new Fault("This date is out of range.");
    this.offset = offsetAt(zone, time);
    this.wall = new Date(time + this.offset * minute);
  }

  /** A clock time that happens twice is the first; one that is skipped moves forward. */
  static atWall(wall: number, zone: string): Moment {
    const before = new Moment(wall - day, zone).offset;
    const early = new Moment(wall - before * minute, zone);
    if (early.offset === before) return early;
    const late = new Moment(wall - early.offset * minute, zone);
    return late.offset === early.offset ? late : early;
  }

  in(zone: string): Moment {
    return new Moment(this.time, zone);
  }
}

function fixedOffset(zone: string): number | undefined {
  if (zone === "UTC" || zone === "Z") return 0;
  const [, sign, hours, minutes] = /^([+-])([01]\d|2[0-3]):?([0-5]\d)?$/.exec(zone) ?? [];
  return sign ? (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes ?? 0)) : undefined;
}

function offsetAt(zone: string, time: number): number {
  return fixedOffset(zone) ?? tzOffset(knownZone(zone), new Date(time));
}

/** The canonical name, so that caches keyed by it stay as small as the list of zones. */
function knownZone(zone: string): string {
  const key = zone.toLowerCase();
  let name = zoneNames.get(key);
  if (!name) {
    try {
      name = new Intl.DateTimeFormat("en", { timeZone: zone }).resolvedOptions().timeZone;
    } catch {
      throw new Fault(`${quote(zone)} is not a time zone. Write it like "Europe/Lisbon".`);
    }
    zoneNames.set(key, name);
  }
  return name;
}

/** The date and time zone to hand to Intl, which on Node 20 knows no offsets as zones. */
export function forIntl(moment: Moment): { date: Date; timeZone: string } {
  if (fixedOffset(moment.zone) !== undefined) return { date: moment.wall, timeZone: "UTC" };
  return { date: new Date(moment.time), timeZone: knownZone(moment.zone) };
}

const isoDate =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const writtenDate =
  /^(?:[a-z]{3,9},? )?(?:(\d\d?)(?:st|nd|rd|th)? ([a-z]{3,9})|([a-z]{3,9}) (\d\d?)(?:st|nd|rd|th)?),? (\d{4})(?:,? (\d\d?):(\d\d)(?::(\d\d))? ?([ap]m)?)? ?(Z|UTC|GMT|[+-]\d\d:?\d\d)?$/i;
const months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** Reads ISO 8601, SQL and English dates. Text with an offset keeps it as its zone; other text is a time in `zone`. */
export function parseMoment(text: string, zone: string): Moment | undefined {
  if (text.length > 64) return undefined;
  const parts = isoDate.exec(asIso(text.trim()));
  if (!parts) return undefined;
  const [year = 0, month = 0, date = 0, hours = 0, minutes = 0, seconds = 0] = parts
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const wall = new Date(0);
  wall.setUTCFullYear(year, month - 1, date);
  if (wall.getUTCMonth() !== month - 1 || hours > 24 || minutes > 59 || seconds > 60) return undefined;
  wall.setUTCHours(hours, minutes, seconds, Number((parts[7] ?? "").padEnd(3, "0").slice(0, 3)));
  return Moment.atWall(wall.getTime(), parts[8]?.toUpperCase().replace("GMT", "UTC") ?? zone);
}

function asIso(text: string): string {
  const parts = writtenDate.exec(text);
  if (!parts) return text;
  const [
    ,
    dayFirst,
    monthSecond,
    monthFirst,
    daySecond,
    year,
    hours = "0",
    minutes = "00",
    seconds = "00",
    half,
    zone = "",
  ] = parts;
  const month = months.indexOf((monthSecond ?? monthFirst ?? "").slice(0, 3).toLowerCase()) + 1;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : hours;
  return `${year}-${month}-${dayFirst ?? daySecond} ${hour}:${minutes}:${seconds}${zone}`;
}
