import { TZDate, tzOffset } from "@date-fns/tz";
import { addDays } from "date-fns/addDays";
import { startOfDay } from "date-fns/startOfDay";
import { startOfHour } from "date-fns/startOfHour";
import { DAY_MS, HOUR_MS } from "@/lib/time";

/** From `from`, up to but not including `to`. */
export interface Period {
  from: Date;
  to: Date;
}

/** Today and the days before it, as the clocks of that zone have them. */
export function lastDays(days: number, timeZone: string, now: Date = new Date()): Period {
  const today = new TZDate(now, timeZone);
  return { from: new Date(+startOfDay(addDays(today, 1 - days))), to: new Date(+startOfDay(addDays(today, 1))) };
}

export function lastHours(hours: number, timeZone: string, now: Date = new Date()): Period {
  const end = +startOfHour(new TZDate(now, timeZone)) + HOUR_MS;
  return { from: new Date(end - hours * HOUR_MS), to: new Date(end) };
}

/** What that zone's clocks show, as if it were UTC. Far quicker than a `TZDate`, which tells over years of days. */
export function wallTime(time: number, timeZone: string): number {
  return time + tzOffset(timeZone, new Date(time)) * 60_000;
}

function nextMidnight(time: number, timeZone: string): number {
  const wall = wallTime(time, timeZone);
  const isPlainDay = wall % DAY_MS === 0 && wallTime(time + DAY_MS, timeZone) === wall + DAY_MS;
  return isPlainDay ? time + DAY_MS : +startOfDay(addDays(new TZDate(time, timeZone), 1));
}

/** Cuts a period at each local midnight, or each hour. A day on which the clocks change is 23 or 25 hours long. */
export function splitPeriod(period: Period, unit: "day" | "hour", timeZone: string): Period[] {
  const parts: Period[] = [];
  for (let from = period.from; from < period.to; ) {
    const next = unit === "day" ? nextMidnight(+from, timeZone) : +from + HOUR_MS;
    const to = new Date(Math.min(next, +period.to));
    parts.push({ from, to });
    from = to;
  }
  return parts;
}
