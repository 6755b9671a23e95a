// What a run leaves for the audit. Emails are known by their number, and times are milliseconds since 1970.

/** What the clients were told of one email. */
export interface Receipt {
  number: number;
  /** The id in each acknowledgement. */
  ids: string[];
  failedTries: number;
}

/** A message that the upstream kept. */
export interface Arrival {
  number: number;
  intact: boolean;
  /** False when the upstream stalled or hung up instead of saying that it had the message. */
  answered: boolean;
}

/** A worker named an email's recipient to the upstream. */
export interface Attempt {
  number: number;
  worker: number;
  at: number;
}

/** All of one worker's connections ended at once: it was killed, or the upstream cut them. */
export interface Blow {
  kind: "kill" | "cut";
  worker: number;
  at: number;
  connections: number;
}

export interface LogEntry {
  number: number;
  id: string;
  status: string;
  unconfirmedAt?: number;
}

/** Both times count from the start of the fault. */
export interface Recovery {
  fault: string;
  /** Until every server had acknowledged new mail by SMTP and by HTTP, and new mail had reached the upstream. */
  flowingMs: number;
  /** Until every job that a worker held then had been finished or taken over. */
  releasedMs: number;
}

export interface Evidence {
  receipts: Receipt[];
  arrivals: Arrival[];
  /** In the order of time, like the blows. */
  attempts: Attempt[];
  blows: Blow[];
  log: LogEntry[];
  /** What the roll-ups say. */
  figures: { sent: number; unconfirmed: number };
  recoveries: Recovery[];
  /** What the run itself could not go on from, such as a process that ended unasked. */
  mishaps: string[];
}
