import { sql } from "drizzle-orm";
import { z } from "zod";
import { db } from "@/db/client";
import { mailers } from "@/db/schema/mailers";
import { type Actor, authorize } from "@/lib/access/actor";
import { encrypt } from "@/lib/config/encryption";
import { mailerSettingsSchema } from "@/lib/providers/settings";
import { Refusal } from "@/lib/refusal";
import { validate } from "@/lib/validate";
import { CAPTURE_MAILER, loadMailers } from "./mailers";

const newMailerSchema = z.object({
  name: z
    .string()
    .trim()
    .toLowerCase()
    .regex(/^[a-z0-9][a-z0-9-]{0,39}$/, "A name has up to 40 letters, digits and hyphens."),
  settings: mailerSettingsSchema,
});

/** It becomes the last in the order of failover. Gives its id. */
export async function addMailer(actor: Actor, input: z.input<typeof newMailerSchema>): Promise<string> {
  authorize(actor, "change settings");
  const { name, settings } = validate(newMailerSchema, input);
  const taken = [CAPTURE_MAILER, ...(await loadMailers(actor.tenantId))].some((mailer) => mailer.name === name);
  const position = sql`(select coalesce(max(position), 0) + 1 from ${mailers} where tenant_id = ${actor.tenantId})`;
  const [added] = taken
    ? []
    : await db()
        .insert(mailers)
        .values({ tenantId: actor.tenantId, name, position, encryptedSettings: encrypt(JSON.stringify(settings)) })
        .onConflictDoNothing()
        .returning({ id: mailers.id });
  if (!added) throw new Refusal("conflict", `There is already a mailer named "${name}".`, "name");
  return added.id;
}
