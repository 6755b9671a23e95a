import { LRUCache } from "lru-cache";
import type { EmailRow } from "@/lib/events/apply";
import { loadFaults, type MailerFault } from "@/lib/mailers/faults";
import { loadMailers, type Mailer } from "@/lib/mailers/mailers";
import { loadLimits, type PaceLimit } from "@/lib/pace/limits";
import { loadStreams } from "@/lib/streams/load";
import { type StreamPolicy, streamPolicySchema } from "@/lib/streams/policy";
import { loadUnsubscribeOverrides } from "@/lib/templates/unsubscribe";
import type { UnsubscribeSetting } from "@/lib/unsubscribe/setting";
import { loadAllowList } from "./allow-list";

/** A tenant's settings for sending. */
export interface TenantContext {
  mailers: Mailer[];
  faults: Map<string, MailerFault>;
  limits: PaceLimit[];
  allowList: string[];
  /** By template key, for those that have a setting of their own. */
  unsubscribeOverrides: Map<string, UnsubscribeSetting>;
  policyOf(stream: string): StreamPolicy;
}

/** How long a change of settings can take to reach a worker. */
const FRESH_MS = 500;

async function loadContext(tenantId: number): Promise<TenantContext> {
  const [mailers, faults, limits, streams, allowList, unsubscribeOverrides] = await Promise.all([
    loadMailers(tenantId),
    loadFaults(tenantId),
    loadLimits(tenantId),
    loadStreams(tenantId),
    loadAllowList(tenantId),
    loadUnsubscribeOverrides(tenantId),
  ]);
  const policyOf = (key: string): StreamPolicy =>
    streams.find((stream) => stream.key === key)?.policy ?? streamPolicySchema.parse({});
  return { mailers, faults, limits, allowList, unsubscribeOverrides, policyOf };
}

/** Its stream's policy, with what its template overrides. */
export function policyForEmail(context: TenantContext, { stream, templateKey }: EmailRow): StreamPolicy {
  const unsubscribe = templateKey === null ? undefined : context.unsubscribeOverrides.get(templateKey);
  return unsubscribe ? { ...context.policyOf(stream), unsubscribe } : context.policyOf(stream);
}

export function contextCache(): (tenantId: number) => Promise<TenantContext> {
  const cache = new LRUCache<number, TenantContext>({
    max: 1000,
    ttl: FRESH_MS,
    fetchMethod: loadContext,
    ignoreFetchAbort: true,
  });
  return (tenantId) => cache.forceFetch(tenantId);
}
