import { type Actor, authorize } from "@/lib/access/actor";
import { loadFaults, type MailerFault } from "@/lib/mailers/faults";
import { loadMailers } from "@/lib/mailers/mailers";
import { type Activity, noActivity } from "@/lib/stats/activity/activity";
import { readActivityBy } from "@/lib/stats/activity/read";
import type { Period } from "@/lib/stats/periods";

export interface MailerHealth {
  name: string;
  /** False for one that only carried mail: capture, the demo's, or one that has been removed. */
  isConfigured: boolean;
  fault: MailerFault | undefined;
  activity: Activity;
}

/** In the order of failover. */
export async function readMailerHealth(actor: Actor, period: Period): Promise<MailerHealth[]> {
  authorize(actor, "read figures");
  const [mailers, faults, groups] = await Promise.all([
    loadMailers(actor.tenantId),
    loadFaults(actor.tenantId),
    readActivityBy(actor, "mailer", [period]),
  ]);
  const configured = mailers.map(({ name }) => name);
  const names = new Set([...configured, ...groups.map(({ value }) => value).filter(Boolean)]);
  return [...names].map((name) => ({
    name,
    isConfigured: configured.includes(name),
    // A mailer that was removed while failing never gets to clear its fault.
    fault: configured.includes(name) ? faults.get(name) : undefined,
    activity: groups.find(({ value }) => value === name)?.total ?? noActivity(),
  }));
}
