import { expect, test } from "vitest";
import { parseRange, periodOfDays } from "./range";

const period = (from, to) => ({ from: new Date(from), to: new Date(to) });
const now = new Date("2026-03-10T06:15:00Z");

test("a week that is not over is compared with as much of the week before", () => {
  expect(parseRange({}, "Asia/Kathmandu", now)).toEqual({
    preset: "7d",
    unit: "day",
    period: period("2026-03-03T18:15Z", "2026-03-10T18:15Z"),
    previous: period("2026-02-24T18:15Z", "2026-03-03T06:15Z"),
  });
});

test("24 hours are drawn by the hour", () => {
  expect(parseRange({ range: "24h" }, "UTC", now)).toMatchObject({
    unit: "hour",
    previous: period("2026-03-08T07:00Z", "2026-03-09T06:15Z"),
  });
});

test("a day on which the clocks change is compared with the whole day before", () => {
  expect(parseRange({ from: "2026-03-08", to: "2026-03-08" }, "America/New_York", now)).toMatchObject({
    period: period("2026-03-08T05:00Z", "2026-03-09T04:00Z"),
    previous: period("2026-03-07T05:00Z", "2026-03-08T05:00Z"),
  });
});

test("a day without a midnight ends at the next one", () => {
  expect(periodOfDays("2026-09-06", "2026-09-06", "America/Santiago")).toEqual(
    period("2026-09-06T04:00Z", "2026-09-07T03:00Z"),
  );
});

test.each([
  ["Europe/Berlin", "2026-10-25T00:30Z", "2026-10-25T01:00Z"],
  ["Europe/Berlin", "2026-10-25T01:30Z", "2026-10-25T02:00Z"],
  ["America/New_York", "2026-11-01T05:30Z", "2026-11-01T06:00Z"],
  ["America/New_York", "2026-11-01T06:30Z", "2026-11-01T07:00Z"],
  ["Asia/Kathmandu", "2026-11-01T06:30Z", "2026-11-01T07:15Z"],
])("24 hours in %s at %s end at %s, also in an hour that comes twice", (zone, at, end) => {
  expect(parseRange({ range: "24h" }, zone, new Date(at)).period.to).toEqual(new Date(end));
});

test.each([
  ["America/Nuuk", "2026-03-28T01:30Z", "2026-03-28T02:00Z"],
  ["America/Havana", "2026-10-31T12:00Z", "2026-11-01T04:00Z"],
  ["America/Santiago", "2026-04-04T12:00Z", "2026-04-05T04:00Z"],
])("today in %s at %s ends at %s, though the clocks change around midnight", (zone, at, end) => {
  expect(parseRange({}, zone, new Date(at)).period.to).toEqual(new Date(end));
});

test.each([
  [{ range: "constructor" }, "must be one of"],
  [{ from: "2026-02-30" }, "is not a date"],
  [{ from: "26-02-03" }, "is not a date"],
  [{ from: "9999-12-31", to: "9999-12-31" }, "is not a date"],
  [{ from: "2026-03-02", to: "2026-03-01" }, "comes before"],
  [{ from: "2020-01-01" }, "at most 731 days"],
])("%j is refused", (query, message) => {
  expect(() => parseRange(query, "UTC", now)).toThrow(message);
});
