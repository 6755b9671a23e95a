import { and, eq, inArray } from "drizzle-orm";
import { v7 as uuidv7 } from "uuid";
import { insertRows } from "@/db/bulk";
import type { Transaction } from "@/db/client";
import { webhookDeliveries, webhookEndpoints } from "@/db/schema/webhooks-out";
import { type Occurrence, webhookBody, webhookTypeOf } from "./payload";

type NewDelivery = typeof webhookDeliveries.$inferInsert;

export function newDelivery(
  fields: Pick<NewDelivery, "tenantId" | "endpointId" | "emailId" | "type" | "body">,
): NewDelivery {
  return { ...fields, id: uuidv7(), state: "pending", nextAttemptAt: new Date() };
}

/** In the transaction that stores the events, so that both are committed or neither. Without endpoints it is one look-up. */
export async function queueWebhooks(tx: Transaction, occurrences: Occurrence[]): Promise<void> {
  const tenantIds = new Set(occurrences.filter(webhookTypeOf).map(({ email }) => email.tenantId));
  if (tenantIds.size === 0) return;
  const { id, tenantId, types, enabled } = webhookEndpoints;
  const endpoints = await tx
    .select({ id, tenantId, types })
    .from(webhookEndpoints)
    .where(and(inArray(tenantId, [...tenantIds]), eq(enabled, true)));
  const deliveries = endpoints.flatMap((endpoint) =>
    occurrences.flatMap((occurrence) => {
      const [type, { email }] = [webhookTypeOf(occurrence), occurrence];
      if (!type || email.tenantId !== endpoint.tenantId || !endpoint.types.includes(type)) return [];
      const body = webhookBody(occurrence);
      return newDelivery({ tenantId: email.tenantId, endpointId: endpoint.id, emailId: email.id, type, body });
    }),
  );
  if (deliveries.length > 0) await tx.execute(insertRows(webhookDeliveries, deliveries));
}
