import { expect, test } from "vitest";
import { formatTime } from "./format-time";

const clock = { timeZone: "Asia/Kathmandu", now: Date.parse("2026-03-10T12:00:00Z") };

test.each([
  ["2026-03-10T11:59:30Z", "relative", "just now"],
  ["2026-03-10T12:00:10Z", "relative", "just now"],
  ["2026-03-10T11:01:00Z", "relative", "59m ago"],
  ["2026-03-10T15:00:00Z", "relative", "in 3h"],
  ["2026-03-04T12:00:00Z", "relative", "6d ago"],
  ["2026-03-01T20:00:00Z", "relative", "Mar 2"],
  ["2025-12-31T18:14:00Z", "short", "Dec 31, 2025, 23:59"],
  ["2025-12-31T18:15:00Z", "short", "Jan 1, 00:00"],
  ["2026-03-10T12:00:05Z", "exact", "Tue, Mar 10, 2026, 17:45:05 UTC+5:45"],
] as const)("%s as %s is %s", (instant, style, text) => {
  expect(formatTime(Date.parse(instant), style, clock)).toBe(text);
});

test("no offset is shown for UTC", () => {
  expect(formatTime(clock.now, "exact", { ...clock, timeZone: "UTC" })).toBe("Tue, Mar 10, 2026, 12:00:00 UTC");
});
