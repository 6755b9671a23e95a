import { expect, test } from "vitest";
import { periodLabel } from "./period-label";

test.each([
  ["2026-02-28T18:15Z", "2026-03-01T18:15Z", "Mar 1"],
  ["2025-12-30T18:15Z", "2026-01-02T18:15Z", "Dec 31, 2025 – Jan 2"],
  ["2026-03-01T17:15Z", "2026-03-01T18:15Z", "Mar 1, 23:00 – 00:00"],
  ["2026-03-01T00:00Z", undefined, "From Mar 1, 05:45"],
  [undefined, "2026-02-28T18:15Z", "Before Mar 1"],
])("%s to %s reads %s in Kathmandu", (from, to, label) => {
  const period = { from: from && new Date(from), to: to && new Date(to) };
  expect(periodLabel(period, "Asia/Kathmandu", Date.parse("2026-06-01"))).toBe(label);
});
