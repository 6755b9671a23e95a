import type { ClaimedJob, Job } from "@/lib/queue/claim";

/** The place of a job whose outcome is being committed. The next job is read meanwhile, but not sent. */
export interface Handoff {
  job: Job;
  /** False if the first try failed, and the job keeps its place. */
  committed: Promise<boolean>;
  isTaken: boolean;
}

/** A job that has waited longer must be read again: its address may have been suppressed since. */
const MAX_WAIT_MS = 1000;

const streamOf = ({ tenantId, stream }: Job): string => `${tenantId} ${stream}`;

/** Shares out the places of a worker's streams, as they stood when a claim was made. */
export class Places {
  private readonly used = new Map<string, number>();

  constructor(
    staying: Job[],
    private readonly handoffs: Handoff[],
  ) {
    for (const job of staying) this.use(job);
    for (const { job, isTaken } of handoffs) if (!isTaken) this.use(job);
  }

  /** Resolves when the job may be sent, or with false if it should go back to the queue. */
  async turnOf(job: ClaimedJob): Promise<boolean> {
    if (this.use(job) <= job.concurrency) return true;
    const handoff = this.handoffs.find((each) => !each.isTaken && streamOf(each.job) === streamOf(job));
    if (!handoff) return false;
    handoff.isTaken = true;
    const began = performance.now();
    return (await handoff.committed) && performance.now() - began < MAX_WAIT_MS;
  }

  private use(job: Job): number {
    const used = (this.used.get(streamOf(job)) ?? 0) + 1;
    this.used.set(streamOf(job), used);
    return used;
  }
}
