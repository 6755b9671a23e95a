import { and, desc, eq, inArray, isNull, lt, or, type SQL, sql } from "drizzle-orm";
import { validate as isUuid } from "uuid";
import { db } from "@/db/client";
import { webhookDeliveries } from "@/db/schema/webhooks-out";
import type { Actor } from "@/lib/access/actor";
import { Refusal } from "@/lib/refusal";
import { getEndpoint } from "./endpoints";

export const HISTORY_DAYS = 14;
const PAGE_SIZE = 25;
const PRUNE_BATCH = 1000;

export type Delivery = typeof webhookDeliveries.$inferSelect;

export interface HistoryQuery {
  /** The id of the last delivery on the page before. */
  before?: string;
  state?: Delivery["state"];
  limit?: number;
}

const { id, endpointId, state, leasedUntil } = webhookDeliveries;

/** Newest first. */
export async function listDeliveries(
  actor: Actor,
  endpoint: string,
  { before, limit = PAGE_SIZE, ...query }: HistoryQuery = {},
): Promise<{ deliveries: Delivery[]; hasMore: boolean }> {
  await getEndpoint(actor, endpoint);
  const older = before && isUuid(before) ? lt(id, before) : undefined;
  const rows = await db()
    .select()
    .from(webhookDeliveries)
    .where(and(eq(endpointId, endpoint), older, query.state && eq(state, query.state)))
    .orderBy(desc(id))
    .limit(limit + 1);
  return {
    deliveries: rows.slice(0, limit),
    hasMore: rows.length > limit,
  };
}

/** An endpoint that is off would leave whoever asked waiting for nothing. */
export async function requireEnabled(actor: Actor, endpoint: string): ReturnType<typeof getEndpoint> {
  const found = await getEndpoint(actor, endpoint);
  if (!found.enabled) throw new Refusal("conflict", "This endpoint is turned off. Turn it on first.");
  return found;
}

async function replay(actor: Actor, endpoint: string, which: SQL): Promise<number> {
  await requireEnabled(actor, endpoint);
  const { count } = await db()
    .update(webhookDeliveries)
    .set({ state: "pending", nextAttemptAt: sql`now()`, failures: 0 })
    .where(and(eq(endpointId, endpoint), which, or(isNull(leasedUntil), lt(leasedUntil, sql`now()`))));
  return count;
}

/** Sends it again now, with the same id and body and a fresh round of retries. */
export async function replayDelivery(actor: Actor, endpoint: string, delivery: string): Promise<void> {
  if ((await replay(actor, endpoint, isUuid(delivery) ? eq(id, delivery) : sql`false`)) === 0) {
    throw new Refusal("conflict", "This webhook is being sent right now, or is no longer in the history.");
  }
}

/** Gives how many had failed. */
export function replayFailed(actor: Actor, endpoint: string): Promise<number> {
  return replay(actor, endpoint, eq(state, "failed"));
}

export async function pruneDeliveries(stopping: AbortSignal): Promise<void> {
  const old = db()
    .select({ id })
    .from(webhookDeliveries)
    .where(lt(webhookDeliveries.createdAt, new Date(Date.now() - HISTORY_DAYS * 86_400_000)))
    .limit(PRUNE_BATCH)
    .for("update", { skipLocked: true });
  let deleted = PRUNE_BATCH;
  while (deleted === PRUNE_BATCH && !stopping.aborted) {
    deleted = (await db().delete(webhookDeliveries).where(inArray(id, old))).count;
  }
}
