import { randomUUID } from "node:crypto";
import type { OutgoingEmail, OutgoingRecipient } from "@/lib/providers/transport";

export const PLAIN_MESSAGE = "From: shop@example.com\r\nTo: to@example.org\r\nSubject: Hello\r\n\r\nHello.\r\n";

/** Each address is a `to`, unless it starts with cc or bcc. */
export function outgoingEmail(addresses = ["to@example.org"], raw: Buffer | string = PLAIN_MESSAGE): OutgoingEmail {
  const recipients = addresses.map((address) => ({ address, kind: /^b?cc/.exec(address)?.[0] ?? "to" }));
  return {
    id: randomUUID(),
    idempotencyKey: randomUUID(),
    from: "shop@example.com",
    recipients: recipients as OutgoingRecipient[],
    raw: Buffer.from(raw),
  };
}

export async function recordNothing(): Promise<void> {}
