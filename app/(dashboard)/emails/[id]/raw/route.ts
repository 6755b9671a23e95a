import { download } from "@/app/download";
import { fileResponse } from "@/app/file-response";
import { getShownMessage } from "@/lib/emails/shown-message";

export const GET = download<{ id: string }>(async (actor, { id }) =>
  fileResponse(await getShownMessage(actor, id), `${id}.eml`, "message/rfc822"),
);
