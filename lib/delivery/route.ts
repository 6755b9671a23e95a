import { log } from "@/lib/log";
import { clearFault, nextFault, saveFault } from "@/lib/mailers/faults";
import { CAPTURE_MAILER, type Mailer } from "@/lib/mailers/mailers";
import type { Outcome } from "@/lib/providers/transport";
import type { StreamPolicy } from "@/lib/streams/policy";
import type { TenantContext } from "./context";

/** While one email finds out whether a failing mailer is back, the others keep to the fallback for this long. */
const PROBE_MS = 2000;

/** A stream's mailers in the order of failover. One that it names but that is gone counts as broken, not as absent. */
export function mailersOf(context: TenantContext, policy: StreamPolicy): Mailer[] {
  if (policy.mailers.length === 0) return context.mailers.length > 0 ? context.mailers : [CAPTURE_MAILER];
  const known = [...context.mailers, CAPTURE_MAILER];
  return policy.mailers.map(
    (name) => known.find((mailer) => mailer.name === name) ?? { name, id: null, settings: null },
  );
}

function restLeftMs(context: TenantContext, mailer: Mailer): number {
  return Math.max(0, +(context.faults.get(mailer.name)?.restUntil ?? 0) - Date.now());
}

export function readyMailers(context: TenantContext, candidates: Mailer[], tried: string[]): Mailer[] {
  return candidates.filter((mailer) => !tried.includes(mailer.name) && restLeftMs(context, mailer) === 0);
}

/** The first mailer that is neither resting nor already tried, or else how long to wait for one. */
export function chooseMailer(
  context: TenantContext,
  candidates: Mailer[],
  tried: string[],
): Mailer | { waitSeconds: number } {
  const [mailer, fallback] = readyMailers(context, candidates, tried);
  if (!mailer)
    return { waitSeconds: Math.min(...candidates.map((candidate) => restLeftMs(context, candidate))) / 1000 };
  const fault = context.faults.get(mailer.name);
  if (fault && fallback) fault.restUntil = new Date(Date.now() + PROBE_MS);
  return mailer;
}

/** The trouble lies with the mailer, so another one may do better. */
export function blamesMailer(outcome: Outcome): boolean {
  return outcome.kind === "account" || (outcome.kind === "temporary" && outcome.outage);
}

/** Tells this worker at once, and the others and the dashboard through the database, how a mailer is doing. */
export async function noteHealth(
  context: TenantContext,
  tenantId: number,
  mailer: string,
  outcomes: Outcome[],
): Promise<void> {
  const earlier = context.faults.get(mailer);
  const [first] = outcomes;
  try {
    if (first && outcomes.every(blamesMailer)) {
      const kind = first.kind === "account" ? "account" : "outage";
      const retryAfter = first.kind === "temporary" ? first.retryAfterSeconds : undefined;
      const fault = nextFault({ tenantId, mailer, kind, reply: first.reply }, earlier, retryAfter);
      context.faults.set(mailer, fault);
      if (!earlier) log.warn({ tenantId, mailer, kind }, "A mailer is failing");
      await saveFault(fault);
    } else if (earlier && outcomes.some(({ kind }) => kind === "sent")) {
      context.faults.delete(mailer);
      log.info({ tenantId, mailer }, "A mailer has recovered");
      await clearFault(tenantId, mailer);
    }
  } catch (error) {
    // The outcome matters more than the note, and must go on to be recorded.
    log.warn({ err: error }, "Could not store a mailer's health");
  }
}
