import { expect, test } from "vitest";
import { engagementOf } from "./engagement";

const at = (seconds) => new Date(seconds * 1000);
const open = (provider, seconds, rest = {}) => ({
  type: "opened",
  provider,
  position: 0,
  occurredAt: at(seconds),
  machine: false,
  ...rest,
});

test.each([
  ["seen by us and the provider", [open("tracking", 0), open("ses", 2)], 1],
  ["seen twice by both", [open("tracking", 0), open("tracking", 5), open("ses", 6), open("ses", 1)], 2],
  ["named by only one source", [open("tracking", 0, { position: null }), open("sendgrid", 1, { position: 2 })], 1],
  ["by different recipients", [open("tracking", 0), open("sendgrid", 1, { position: 2 })], 2],
  ["an hour apart", [open("tracking", 0), open("ses", 3600)], 2],
])("counts opens %s", (_name, events, opens) => {
  expect(engagementOf(events).opens).toBe(opens);
  expect(engagementOf(events.toReversed()).opens).toBe(opens);
});

test("keeps machines out of the counts and the last times", () => {
  const events = [open("tracking", 1), open("tracking", 9), open("tracking", 20, { machine: true })];
  expect(engagementOf([...events, open("tracking", 5, { type: "clicked", machine: true })])).toEqual({
    opens: 2,
    clicks: 0,
    lastOpenedAt: at(9),
    lastClickedAt: null,
    machineOpens: 1,
    machineClicks: 1,
  });
});
