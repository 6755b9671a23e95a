import type { Blow, Evidence, LogEntry } from "./evidence";

export const RESUME_WITHIN_MS = 30_000;

export interface Breach {
  kind: "lost" | "duplicated" | "damaged" | "misreported" | "needless doubt" | "slow" | "stuck";
  detail: string;
}

/** The unconfirmed emails, by what left them so. */
export interface Doubts {
  unanswered: LogEntry[];
  byBlow: Map<Blow, LogEntry[]>;
  unexplained: LogEntry[];
}

function byNumber<Item extends { number: number }>(items: Item[]): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) groups.set(item.number, [...(groups.get(item.number) ?? []), item]);
  return groups;
}

/** Goes by what the upstream saw, not by the reason that the log gives. */
export function explainDoubts({ log, arrivals, attempts, blows }: Evidence): Doubts {
  const doubts: Doubts = { unanswered: [], byBlow: new Map(blows.map((blow) => [blow, []])), unexplained: [] };
  const unanswered = new Set(arrivals.filter(({ answered }) => !answered).map(({ number }) => number));
  const lastAttempts = new Map(attempts.map((attempt) => [attempt.number, attempt]));
  for (const entry of log.filter(({ status }) => status === "unconfirmed")) {
    const attempt = lastAttempts.get(entry.number);
    const blow = blows.find(
      ({ worker, at }) => worker === attempt?.worker && at >= attempt.at && at <= (entry.unconfirmedAt ?? 0),
    );
    if (unanswered.has(entry.number)) doubts.unanswered.push(entry);
    else if (blow) doubts.byBlow.get(blow)?.push(entry);
    else doubts.unexplained.push(entry);
  }
  return doubts;
}

function* auditEmails({ receipts, arrivals, log }: Evidence): Generator<Breach> {
  const [acknowledged, arrived, logged] = [byNumber(receipts), byNumber(arrivals), byNumber(log)];
  for (const number of new Set([...acknowledged.keys(), ...arrived.keys(), ...logged.keys()])) {
    const breach = (kind: Breach["kind"], what: string): Breach => ({ kind, detail: `Email ${number} ${what}.` });
    const ids = new Set(acknowledged.get(number)?.flatMap((receipt) => receipt.ids));
    const [copies, entries] = [arrived.get(number) ?? [], logged.get(number) ?? []];
    const entry = entries.find(({ id }) => ids.has(id));

    if (copies.length > 1) yield breach("duplicated", `arrived ${copies.length} times`);
    if (entries.length > 1) yield breach("duplicated", `is in the log ${entries.length} times`);
    if (ids.size > 1) yield breach("duplicated", `was acknowledged under ${ids.size} ids`);
    if (copies.some(({ intact }) => !intact)) yield breach("damaged", "arrived with another body");

    if (ids.size === 0) yield breach("stuck", "was never acknowledged");
    else if (!entry) yield breach("lost", "was acknowledged, but is not in the log");
    else if (entry.status === "unconfirmed") continue;
    else if (copies.length === 0) yield breach("lost", `never arrived, and is shown as ${entry.status}`);
    else if (entry.status !== "sent") yield breach("misreported", `arrived, but is shown as ${entry.status}`);
    else if (!copies.some(({ answered }) => answered)) yield breach("misreported", "is shown as sent with no answer");
  }
}

function* auditDoubts(evidence: Evidence): Generator<Breach> {
  const { byBlow, unexplained } = explainDoubts(evidence);
  for (const [{ kind, connections }, { length }] of byBlow) {
    if (length <= connections) continue;
    yield { kind: "needless doubt", detail: `A ${kind} left ${length} unconfirmed on ${connections} connections.` };
  }
  for (const { number } of unexplained)
    yield { kind: "needless doubt", detail: `Email ${number} is unconfirmed, though no fault touched its hand-over.` };
}

function* auditFigures({ figures, log }: Evidence): Generator<Breach> {
  for (const status of ["sent", "unconfirmed"] as const) {
    const { length } = log.filter((entry) => entry.status === status);
    if (figures[status] === length) continue;
    yield { kind: "misreported", detail: `The figures count ${figures[status]} ${status}, and the log ${length}.` };
  }
}

function* auditRecoveries({ recoveries, mishaps }: Evidence): Generator<Breach> {
  for (const { fault, flowingMs, releasedMs } of recoveries) {
    const ms = Math.max(flowingMs, releasedMs);
    if (ms > RESUME_WITHIN_MS) yield { kind: "slow", detail: `Work resumed ${ms} ms after "${fault}".` };
  }
  for (const detail of mishaps) yield { kind: "stuck", detail };
}

/** Every promise that the run saw broken. */
export function audit(evidence: Evidence): Breach[] {
  return [auditRecoveries, auditEmails, auditDoubts, auditFigures].flatMap((check) => [...check(evidence)]);
}
