import { formatTable } from "@/server/cli/output";
import { type Breach, explainDoubts } from "./audit";
import type { Evidence, Recovery } from "./evidence";

const MAX_BREACHES_SHOWN = 30;

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

function describeEmails(evidence: Evidence): string {
  const { receipts, arrivals, log } = evidence;
  const { unanswered, byBlow, unexplained } = explainDoubts(evidence);
  const arrived = new Set(arrivals.map(({ number }) => number));
  const unconfirmed = log.filter(({ status }) => status === "unconfirmed");
  const blows = (kind: string) => [...byBlow].filter(([blow]) => blow.kind === kind);
  const leftBy = (kind: string): number => sum(blows(kind).map(([, entries]) => entries.length));
  const kills = blows("kill").map(([{ connections }, { length }]) => `${length}/${connections}`);
  return [
    `Acknowledged: ${receipts.filter(({ ids }) => ids.length > 0).length} of ${receipts.length}`,
    `Tries that failed and were repeated: ${sum(receipts.map(({ failedTries }) => failedTries))}`,
    `Arrived: ${arrived.size}, in ${arrivals.length} copies`,
    `Shown as sent: ${log.filter(({ status }) => status === "sent").length}`,
    `Shown as unconfirmed: ${unconfirmed.length}, of which ${unconfirmed.filter(({ number }) => arrived.has(number)).length} arrived`,
    `  after kills: ${leftBy("kill")}; cuts: ${leftBy("cut")}; no answer: ${unanswered.length}; no cause: ${unexplained.length}`,
    `  unconfirmed/connections at each worker's kill: ${kills.join(" ")}`,
  ].join("\n");
}

function describeRecoveries(recoveries: Recovery[]): string {
  const after = (name: string): Recovery[] => recoveries.filter(({ fault }) => fault === name);
  const longest = (name: string, time: "flowingMs" | "releasedMs"): string =>
    (Math.max(...after(name).map((recovery) => recovery[time])) / 1000).toFixed(1);
  return formatTable([...new Set(recoveries.map(({ fault }) => fault))].sort(), {
    Fault: (name) => name,
    Times: (name) => after(name).length,
    "Mail flowed within (s)": (name) => longest(name, "flowingMs"),
    "Held jobs released within (s)": (name) => longest(name, "releasedMs"),
  });
}

function describeBreaches(breaches: Breach[]): string {
  if (breaches.length === 0) return "Every promise was kept.";
  const shown = breaches.slice(0, MAX_BREACHES_SHOWN).map(({ kind, detail }) => `  ${kind}: ${detail}`);
  return [`Breaches: ${breaches.length}`, ...shown].join("\n");
}

export function report(evidence: Evidence, breaches: Breach[]): string {
  return [describeEmails(evidence), describeRecoveries(evidence.recoveries), describeBreaches(breaches)].join("\n\n");
}
