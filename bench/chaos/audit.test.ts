import { expect, it } from "vitest";
import { audit } from "./audit";
import type { Evidence } from "./evidence";

/** Email 0 was sent, the upstream never answered 1, and a kill on two connections caught 2 after its data and 3 before. */
function soundRun(): Evidence {
  return {
    receipts: [0, 1, 2, 3].map((number) => ({ number, ids: [`id${number}`, `id${number}`], failedTries: 1 })),
    arrivals: [0, 1, 2].map((number) => ({ number, intact: true, answered: number !== 1 })),
    attempts: [0, 1, 2, 3].map((number) => ({ number, worker: 0, at: 100 })),
    blows: [{ kind: "kill", worker: 0, at: 200, connections: 2 }],
    log: [
      { number: 0, id: "id0", status: "sent" },
      ...[1, 2, 3].map((number) => ({ number, id: `id${number}`, status: "unconfirmed", unconfirmedAt: 300 })),
    ],
    figures: { sent: 1, unconfirmed: 3 },
    recoveries: [{ fault: "Kill a worker", flowingMs: 30_000, releasedMs: 30_000 }],
    mishaps: [],
  };
}

it("finds nothing wrong with a run that stays at every limit", () => {
  expect(audit(soundRun())).toEqual([]);
});

const { assign } = Object;

it.each<[string, string, (run: Evidence) => unknown]>([
  ["lost", "Email 0 never arrived, and is shown as sent", (run) => run.arrivals.shift()],
  ["lost", "Email 3 never arrived, and is shown as queued", (run) => assign(run.log[3], { status: "queued" })],
  ["lost", "Email 0 was acknowledged, but is not in the log", (run) => run.log.shift()],
  ["lost", "Email 0 was acknowledged, but is not in the log", (run) => assign(run.log[0], { id: "another" })],
  ["duplicated", "Email 0 arrived 2 times", (run) => run.arrivals.push(run.arrivals[0])],
  ["duplicated", "Email 2 arrived 2 times", (run) => run.arrivals.push(run.arrivals[2])],
  ["duplicated", "Email 0 is in the log 2 times", (run) => run.log.push({ ...run.log[0], id: "another" })],
  ["duplicated", "Email 0 was acknowledged under 2 ids", (run) => run.receipts[0].ids.push("another")],
  ["damaged", "Email 0 arrived with another body", (run) => assign(run.arrivals[0], { intact: false })],
  ["misreported", "Email 0 arrived, but is shown as failed", (run) => assign(run.log[0], { status: "failed" })],
  ["misreported", "Email 1 is shown as sent with no answer", (run) => assign(run.log[1], { status: "sent" })],
  ["misreported", "The figures count 2 sent, and the log 1", (run) => run.figures.sent++],
  ["misreported", "The figures count 2 unconfirmed, and the log 3", (run) => run.figures.unconfirmed--],
  ["needless doubt", "A kill left 2 unconfirmed on 1 connections", (run) => run.blows[0].connections--],
  ["needless doubt", "Email 2 is unconfirmed, though no fault", (run) => assign(run.blows[0], { worker: 1 })],
  ["needless doubt", "Email 2 is unconfirmed, though no fault", (run) => assign(run.blows[0], { at: 99 })],
  ["needless doubt", "Email 2 is unconfirmed, though no fault", (run) => assign(run.blows[0], { at: 301 })],
  ["slow", 'Work resumed 30001 ms after "Kill a worker"', (run) => run.recoveries[0].flowingMs++],
  ["slow", 'Work resumed 30001 ms after "Kill a worker"', (run) => run.recoveries[0].releasedMs++],
  ["stuck", "Email 0 was never acknowledged", (run) => assign(run.receipts[0], { ids: [] })],
  ["stuck", "Email 9 was never acknowledged", (run) => run.arrivals.push({ ...run.arrivals[0], number: 9 })],
  ["stuck", "The queue did not empty", (run) => run.mishaps.push("The queue did not empty.")],
])("finds what is %s: %s", (kind, detail, spoil) => {
  const run = soundRun();
  spoil(run);
  expect(audit(run)).toContainEqual({ kind, detail: expect.stringContaining(detail) });
});
