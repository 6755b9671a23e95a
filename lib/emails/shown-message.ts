import type { Actor } from "@/lib/access/actor";
import { Refusal } from "@/lib/refusal";
import { getEmailRow, loadMessage } from "./get";

/** The MIME message, for showing to a person. A sensitive email's is for its recipients alone. */
export async function getShownMessage(actor: Actor, id: string): Promise<Buffer> {
  const email = await getEmailRow(actor, id);
  if (email.sensitive) throw new Refusal("forbidden", "This email is marked sensitive, so its content is not shown.");
  return loadMessage(email);
}
