import { download } from "@/app/download";
import { fileResponse } from "@/app/file-response";
import { attachmentName } from "@/lib/emails/attachment-name";
import { getShownMessage } from "@/lib/emails/shown-message";
import { parseMessage } from "@/lib/mime/parse";
import { Refusal } from "@/lib/refusal";

export const GET = download<{ id: string; index: string }>(async (actor, { id, index }) => {
  const attachment = parseMessage(await getShownMessage(actor, id)).attachments[Number(index)];
  if (!attachment) throw new Refusal("not_found", "This email has no such attachment.");
  // Never with the sender's own type, which could pass it off as one of our scripts or styles.
  return fileResponse(attachment.content(), attachmentName(attachment));
});
