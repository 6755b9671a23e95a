import { download } from "@/app/download";
import { getShownMessage } from "@/lib/emails/shown-message";
import { viewableBody } from "@/lib/emails/viewable-body";
import { parseMessage } from "@/lib/mime/parse";

export const GET = download<{ id: string }>(async (actor, { id }, { nextUrl }) => {
  const message = parseMessage(await getShownMessage(actor, id));
  const { html, headers } = viewableBody(message, { remoteImages: nextUrl.searchParams.get("images") === "remote" });
  return new Response(html, { headers });
});
