import { TZDate } from "@date-fns/tz";
import { format } from "date-fns/format";

export type TimeStyle = "relative" | "short" | "date" | "exact";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

function formatDistance(elapsed: number): string {
  const span = Math.abs(elapsed);
  if (span < MINUTE) return elapsed < -MINUTE / 2 ? "in a moment" : "just now";
  const [unit, name] = span < HOUR ? [MINUTE, "m"] : span < DAY ? [HOUR, "h"] : [DAY, "d"];
  const amount = `${Math.floor(span / unit)}${name}`;
  return elapsed > 0 ? `${amount} ago` : `in ${amount}`;
}

/** Not by `Intl`, whose wording differs between the server's and the browser's versions and would break hydration. */
export function formatTime(instant: number, style: TimeStyle, clock: { timeZone: string; now: number }): string {
  if (style === "relative" && Math.abs(clock.now - instant) < 7 * DAY) return formatDistance(clock.now - instant);
  const local = new TZDate(instant, clock.timeZone);
  if (style === "exact") return format(local, "EEE, MMM d, yyyy, HH:mm:ss O").replace(/GMT(\+0$)?/, "UTC");
  const day = local.getFullYear() === new TZDate(clock.now, clock.timeZone).getFullYear() ? "MMM d" : "MMM d, yyyy";
  return format(local, style === "short" ? `${day}, HH:mm` : day);
}
