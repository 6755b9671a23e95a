import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { sendTime } from "./send-time";

beforeAll(() => vi.useFakeTimers({ now: new Date("2027-03-01T10:00:00Z") }));
afterAll(() => vi.useRealTimers());

it.each([
  ["2027-03-02T08:30:00.250Z", "2027-03-02T08:30:00.250Z"],
  ["2027-03-02T08:30:00+05:45", "2027-03-02T02:45:00.000Z"],
  ["2027-03-02T08:30:00.674981+00:00", "2027-03-02T08:30:00.674Z"],
  ["2027-03-02 08:30:00.674981+00", "2027-03-02T08:30:00.674Z"],
  ["2027-03-02 08:30", "2027-03-02T08:30:00.000Z"],
  ["2027-03-02", "2027-03-02T00:00:00.000Z"],
  ["in 1 min", "2027-03-01T10:01:00.000Z"],
  ["tomorrow at 9am", "2027-03-02T09:00:00.000Z"],
  ["Friday at 3pm EST", "2027-03-05T20:00:00.000Z"],
])("reads %s", (text, expected) => {
  expect(sendTime.parse(text).toISOString()).toBe(expected);
});

it.each(["", "2027-02-30T10:00:00Z", "2027-13-45 10:00", "01/02/2027", "1.2.2027 10:00", "not before tomorrow"])(
  "refuses %j",
  (text) => {
    expect(sendTime.safeParse(text).success).toBe(false);
  },
);
