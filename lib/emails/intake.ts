import { and, eq, inArray } from "drizzle-orm";
import { batched } from "@/db/batched";
import { db } from "@/db/client";
import { streams } from "@/db/schema/streams";
import { tenantSettings } from "@/db/schema/tenants";
import type { StreamPolicy } from "@/lib/streams/policy";
import { DEFAULT_STREAM, unknownStream } from "@/lib/streams/require-stream";
import { PRIVACY_SECTION, type Privacy, privacySchema } from "./keeping";

/** The tenant's settings that bear on an email as it comes in. */
export interface Intake {
  stream: string;
  sensitive: boolean;
  privacy: Privacy;
}

/** Never cached, so that a privacy switch holds from the very next email. Emails of one moment share the query. */
const loadSettings = batched(
  async (tenantIds: number[]) => {
    const rows = await db()
      .select({ tenantId: streams.tenantId, key: streams.key, policy: streams.policy, privacy: tenantSettings.value })
      .from(streams)
      .leftJoin(
        tenantSettings,
        and(eq(tenantSettings.tenantId, streams.tenantId), eq(tenantSettings.section, PRIVACY_SECTION)),
      )
      .where(inArray(streams.tenantId, [...new Set(tenantIds)]));
    return tenantIds.map((id) => rows.filter(({ tenantId }) => tenantId === id));
  },
  { maxItems: 500 },
);

export async function readIntake(tenantId: number, streamName: string = DEFAULT_STREAM): Promise<Intake> {
  const rows = await loadSettings(tenantId);
  const row = rows.find(({ key }) => key === streamName.toLowerCase());
  if (!row)
    throw unknownStream(
      streamName,
      rows.map(({ key }) => key),
    );
  const { sensitive = false } = row.policy as Partial<StreamPolicy>;
  return { stream: row.key, sensitive, privacy: privacySchema.parse(row.privacy ?? {}) };
}
