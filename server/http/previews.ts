import { type Context, Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { ViewableBody } from "@/lib/emails/viewable-body";
import { verifyPreviewLink } from "@/lib/previews/links";
import { emailPreviewPage, templatePreviewPage } from "@/lib/previews/pages";
import { isRefusal, type RefusalKind } from "@/lib/refusal";
import { attachmentFile } from "./attachment-file";

const statusByKind: Partial<Record<RefusalKind, ContentfulStatusCode>> = { forbidden: 403, not_found: 404 };

function show(context: Context, { html, headers }: ViewableBody): Response {
  return context.body(html, 200, { ...headers, "X-Robots-Tag": "noindex, nofollow" });
}

export const previewRoutes = new Hono()
  .onError((error, context) => {
    if (!isRefusal(error)) throw error;
    return context.text(error.message, statusByKind[error.kind] ?? 422, { "X-Content-Type-Options": "nosniff" });
  })
  .get("/mail-log/:id", async (context) => {
    const id = context.req.param("id");
    const actor = verifyPreviewLink({ kind: "mail-log", id }, context.req.query("signature") ?? "");
    return show(context, await emailPreviewPage(actor, id));
  })
  .get("/attachment/:id/:index", (context) => {
    const { id, index } = context.req.param();
    const actor = verifyPreviewLink({ kind: "attachment", id: `${id}/${index}` }, context.req.query("signature") ?? "");
    return attachmentFile(actor, id, index);
  })
  .get("/template/:id", async (context) => {
    const id = context.req.param("id");
    const { signature = "", version, locale } = context.req.query();
    const actor = verifyPreviewLink({ kind: "template", id, version }, signature);
    return show(
      context,
      await templatePreviewPage(actor, id, { version: version ? Number(version) : undefined, locale }),
    );
  });
