import { and, eq } from "drizzle-orm";
import type { z } from "zod";
import { db, type Queryable } from "@/db/client";
import { tenantSettings } from "@/db/schema/tenants";
import { type Actor, authorize } from "@/lib/access/actor";
import { validate } from "@/lib/validate";

export interface SettingsSection<Value> {
  read(tenantId: number, from?: Queryable): Promise<Value>;
  write(actor: Actor, value: Value): Promise<void>;
}

/** A section of a tenant's settings. Every field of the schema needs a default, which also covers older rows. */
export function settingsSection<Value extends object>(
  section: string,
  schema: z.ZodType<Value>,
): SettingsSection<Value> {
  return {
    async read(tenantId, from = db()) {
      const [row] = await from
        .select({ value: tenantSettings.value })
        .from(tenantSettings)
        .where(and(eq(tenantSettings.tenantId, tenantId), eq(tenantSettings.section, section)));
      return schema.parse(row?.value ?? {});
    },
    async write(actor, given) {
      authorize(actor, "change settings");
      const value = validate(schema, given);
      await db()
        .insert(tenantSettings)
        .values({ tenantId: actor.tenantId, section, value })
        .onConflictDoUpdate({ target: [tenantSettings.tenantId, tenantSettings.section], set: { value } });
    },
  };
}
