import { eq } from "drizzle-orm";
import { LRUCache } from "lru-cache";
import { connection, db } from "@/db/client";
import { templateVersions } from "@/db/schema/templates";
import { type Actor, authorize } from "@/lib/access/actor";
import { Refusal } from "@/lib/refusal";
import { type RenderedEmail, type RenderRequest, renderVersion } from "./render-version";
import { noSuchTemplate, toVersion } from "./rows";
import type { TemplateVersion } from "./types";
import { isKey } from "./validation";

export interface RenderedTemplate extends RenderedEmail {
  key: string;
  version: number;
  sensitive: boolean;
}

interface Head {
  active: boolean;
  sensitive: boolean;
  sender: string | null;
  stream: string | null;
  versionId: string | null;
}

/** Versions never change, so no process ever has to tell another to forget one. */
const versions = new LRUCache<string, TemplateVersion>({
  maxSize: 32 * 1024 * 1024,
  sizeCalculation: (version): number => JSON.stringify(version).length,
  ignoreFetchAbort: true,
  fetchMethod: async (id): Promise<TemplateVersion | undefined> => {
    const [row] = await db().select().from(templateVersions).where(eq(templateVersions.id, id));
    return row && toVersion(row);
  },
});

/** Plain SQL, which the driver prepares once: this runs for every email. */
async function readHead(tenantId: number, key: string): Promise<Head | undefined> {
  const [head] = await connection().client<Head[]>`
    select t.active, t.sensitive, t.sender, t.stream, v.id as "versionId"
    from templates t
    left join template_versions v
      on v.tenant_id = t.tenant_id and v.template_key = t.key and v.number = t.published_version
    where t.tenant_id = ${tenantId} and t.key = ${key} and t.deleted_at is null`;
  return head;
}

/** Renders the published version for a send. */
export async function renderStoredTemplate(actor: Actor, request: RenderRequest): Promise<RenderedTemplate> {
  authorize(actor, "send emails");
  const { key } = request;
  const head = isKey(key) ? await readHead(actor.tenantId, key) : undefined;
  if (!head) throw noSuchTemplate(key);
  // All three are `not_found`, so that a caller with fallback content has one case to catch.
  if (!head.active) throw new Refusal("not_found", `The template "${key}" is inactive.`);
  if (!head.versionId) throw new Refusal("not_found", `The template "${key}" has not been published yet.`);
  const { number, content, layout } = await versions.forceFetch(head.versionId);
  const template = { content, layout, from: head.sender, stream: head.stream };
  return {
    key,
    version: number,
    sensitive: head.sensitive,
    ...(await renderVersion(actor.tenantId, template, request, head.versionId)),
  };
}
