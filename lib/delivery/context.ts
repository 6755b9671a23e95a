import { LRUCache } from "lru-cache";
import { loadFaults, type MailerFault } from "@/lib/mailers/faults";
import { loadMailers, type Mailer } from "@/lib/mailers/mailers";
import { loadLimits, type PaceLimit } from "@/lib/pace/limits";
import { loadStreams } from "@/lib/streams/load";
import { type StreamPolicy, streamPolicySchema } from "@/lib/streams/policy";
import { loadAllowList } from "./allow-list";

/** A tenant's settings for sending. */
export interface TenantContext {
  mailers: Mailer[];
  faults: Map<string, MailerFault>;
  limits: PaceLimit[];
  allowList: string[];
  policyOf(stream: string): StreamPolicy;
}

/** How long a change of settings can take to reach a worker. */
const FRESH_MS = 500;

async function loadContext(tenantId: number): Promise<TenantContext> {
  const [mailers, faults, limits, streams, allowList] = await Promise.all([
    loadMailers(tenantId),
    loadFaults(tenantId),
    loadLimits(tenantId),
    loadStreams(tenantId),
    loadAllowList(tenantId),
  ]);
  const policyOf = (key: string): StreamPolicy =>
    streams.find((stream) => stream.key === key)?.policy ?? streamPolicySchema.parse({});
  return { mailers, faults, limits, allowList, policyOf };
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
