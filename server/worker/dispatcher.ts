import { isDataError } from "@/db/errors";
import type { Courier } from "@/lib/delivery/courier";
import { type Settlement, settle } from "@/lib/delivery/settle";
import { log } from "@/lib/log";
import { releaseParkedJobs } from "@/lib/pace/gates";
import { claimJobs, type Job, releaseUnknownClaims } from "@/lib/queue/claim";
import { type Handoff, Places } from "./places";
import { pause } from "./repeat";

/** New mail wakes the dispatcher at once. These are for jobs that become due, and for room at a limit. */
const IDLE_POLL_MS = 500;
const PARKED_POLL_MS = 25;
const BUSY_WAKE_MS = 40;
const DATABASE_RETRY_MS = 500;

/** Keeps every stream's places filled with jobs, and sees each job to its committed end. */
export class Dispatcher {
  private readonly running = new Map<Job, Promise<void>>();
  private readonly handoffs = new Map<Job, Handoff>();
  private woken = false;
  private interruptRest: (() => void) | undefined;
  private delayedWake: NodeJS.Timeout | undefined;
  private pollMs = IDLE_POLL_MS;
  private nextReleaseAt = 0;

  constructor(
    private readonly workerId: string,
    private readonly courier: Courier,
    /** Once this is aborted, outcomes that the database will not take are given up. */
    private readonly abandon: AbortSignal,
  ) {}

  private readonly wake = (): void => {
    clearTimeout(this.delayedWake);
    this.delayedWake = undefined;
    this.woken = true;
    this.interruptRest?.();
  };

  /** While jobs run, the end of one soon brings a claim anyway, and most others would find no free place. */
  readonly hearOfJobs = (): void => {
    if (this.running.size === 0) this.wake();
    else this.delayedWake ??= setTimeout(this.wake, BUSY_WAKE_MS).unref();
  };

  /** Claims jobs until `stopping`, then resolves when the last one has ended. */
  async run(stopping: AbortSignal): Promise<void> {
    stopping.addEventListener("abort", this.wake);
    let failing = false;
    while (!stopping.aborted) {
      this.woken = false;
      try {
        if (failing) await releaseUnknownClaims(this.workerId, [...this.running.keys()]);
        await this.claim(stopping);
        failing = false;
        await this.rest();
      } catch (error) {
        if (!failing) log.error({ err: error }, "Could not read the queue");
        failing = true;
        await pause(DATABASE_RETRY_MS, stopping);
      }
    }
    await Promise.all(this.running.values());
  }

  private async claim(stopping: AbortSignal): Promise<void> {
    if (Date.now() >= this.nextReleaseAt) {
      this.pollMs = Math.min(Math.max(await releaseParkedJobs(), PARKED_POLL_MS), IDLE_POLL_MS);
      this.nextReleaseAt = Date.now() + this.pollMs;
    }
    const staying = [...this.running.keys()].filter((job) => !this.handoffs.has(job));
    const places = new Places(staying, [...this.handoffs.values()]);
    for (const job of await claimJobs(this.workerId, staying)) {
      const turn = places.turnOf(job).then((isFree) => isFree && !stopping.aborted);
      this.running.set(job, this.work(job, turn));
    }
  }

  private async rest(): Promise<void> {
    if (this.woken) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, this.pollMs);
      this.interruptRest = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private async work(job: Job, turn: Promise<boolean>): Promise<void> {
    let markSettled = (): void => {};
    const settled = new Promise<void>((resolve) => {
      markSettled = resolve;
    });
    const settlement = await this.courier.deliver(job, settled, turn).catch((error: unknown): Settlement => {
      log.warn({ err: error, emailId: job.emailId }, "An email was not handed over");
      return { job, events: [], remainders: [{ positions: job.positions, delaySeconds: 1 }] };
    });
    // A bounce may suppress the next job's address, so that job must not be read before the commit.
    const hasBounce = settlement.events.some(({ type }) => type === "bounced");
    const isHandedOff = (await turn) && !hasBounce && (await this.commitHandingOff(settlement));
    this.handoffs.delete(job);
    if (!isHandedOff) await this.commitInPlace(settlement);
    this.running.delete(job);
    markSettled();
    if (settlement.remainders.some(({ parkedAt }) => parkedAt)) {
      this.pollMs = PARKED_POLL_MS;
      this.nextReleaseAt = Math.min(this.nextReleaseAt, Date.now() + PARKED_POLL_MS);
    }
    if (!isHandedOff || settlement.remainders.length > 0) this.wake();
  }

  /** No other job is sent in this place until the commit, so a crash leaves no more unclear outcomes than there are places. */
  private commitHandingOff(settlement: Settlement): Promise<boolean> {
    const { job } = settlement;
    const committed = settle(settlement).then(
      () => true,
      () => false,
    );
    this.handoffs.set(job, { job, committed, isTaken: false });
    this.wake();
    return committed;
  }

  private async commitInPlace(settlement: Settlement): Promise<void> {
    for (let tries = 0; !this.abandon.aborted; tries++) {
      try {
        return await settle(settlement);
      } catch (error) {
        if (tries === 0) log.error({ err: error, emailId: settlement.job.emailId }, "Could not record an outcome yet");
        await pause(isDataError(error) ? 60_000 : DATABASE_RETRY_MS, this.abandon);
      }
    }
  }
}
