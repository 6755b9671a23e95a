import { TZDate } from "@date-fns/tz";
import { format } from "date-fns/format";
import type { Period } from "@/lib/stats/periods";

const isMidnight = (time: Date): boolean => time.getHours() + time.getMinutes() === 0;

/** "Mar 1", "Mar 1 – Mar 7" or "Mar 1, 14:00 – 15:00". An open end reads "From …" or "Before …". */
export function periodLabel(period: Partial<Period>, timeZone: string, now: number = Date.now()): string {
  const local = (time: Date | number): TZDate => new TZDate(+time, timeZone);
  const day = (time: TZDate): string =>
    format(time, time.getFullYear() === local(now).getFullYear() ? "MMM d" : "MMM d, yyyy");
  const moment = (time: TZDate): string => `${day(time)}, ${format(time, "HH:mm")}`;
  const edge = (time: TZDate): string => (isMidnight(time) ? day(time) : moment(time));

  const [from, to] = [period.from && local(period.from), period.to && local(period.to)];
  if (!from) return to ? `Before ${edge(to)}` : "Any time";
  if (!to) return `From ${edge(from)}`;
  const lastDay = day(local(+to - 1));
  const isOneDay = day(from) === lastDay;
  if (isMidnight(from) && isMidnight(to)) return isOneDay ? lastDay : `${day(from)} – ${lastDay}`;
  return `${moment(from)} – ${isOneDay ? format(to, "HH:mm") : moment(to)}`;
}

export function tickLabel(period: Period, unit: "day" | "hour", timeZone: string): string {
  const start = new TZDate(period.from, timeZone);
  return format(start, unit === "day" || isMidnight(start) ? "MMM d" : "HH:mm");
}
