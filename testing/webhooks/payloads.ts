import { randomUUID } from "node:crypto";
import { ID_KEY } from "@/lib/providers/our-id";
import type { WebhookProvider } from "@/lib/providers/webhooks/providers";

/** What a provider is to report. */
export interface Happening {
  meaning: keyof typeof SPELLINGS;
  recipient: string;
  emailId?: string;
  providerMessageId?: string;
  occurredAt?: Date;
  url?: string;
  userAgent?: string;
}

const DEAD = "550 5.1.1 No such user";
const FULL = "552 5.2.2 Mailbox full";
const BROWSER = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";

/** Each provider's type and, after a slash, its subtype. */
const SPELLINGS = {
  delivered: {
    ses: "Delivery",
    sendgrid: "delivered",
    postmark: "Delivery",
    mailgun: "delivered",
    resend: "delivered",
  },
  deferred: {
    ses: "DeliveryDelay",
    sendgrid: "deferred",
    postmark: "Bounce/Transient",
    mailgun: "failed",
    resend: "delivery_delayed",
  },
  "hard bounce": {
    ses: "Bounce/Permanent",
    sendgrid: "bounce/bounce",
    postmark: "Bounce/HardBounce",
    mailgun: "failed/bounce",
    resend: "bounced/Permanent",
  },
  "soft bounce": {
    ses: "Bounce/Transient",
    sendgrid: "bounce/blocked",
    postmark: "Bounce/SoftBounce",
    mailgun: "failed/generic",
    resend: "bounced/Transient",
  },
  rejected: {
    ses: "Reject",
    sendgrid: "dropped",
    postmark: "Bounce/SMTPApiError",
    mailgun: "rejected",
    resend: "failed",
  },
  complained: {
    ses: "Complaint",
    sendgrid: "spamreport",
    postmark: "SpamComplaint",
    mailgun: "complained",
    resend: "complained",
  },
  opened: { ses: "Open", sendgrid: "open", postmark: "Open", mailgun: "opened", resend: "opened" },
  clicked: { ses: "Click", sendgrid: "click", postmark: "Click", mailgun: "clicked", resend: "clicked" },
};

export const MEANINGS = Object.keys(SPELLINGS) as Happening["meaning"][];

type Given = Happening & { type: string; subtype?: string; time: Date; reply?: string };

const SES_LISTS: Record<string, string> = {
  Bounce: "bouncedRecipients",
  Complaint: "complainedRecipients",
  DeliveryDelay: "delayedRecipients",
};

const POSTMARK_TIMES: Record<string, string> = { Delivery: "DeliveredAt", Open: "ReceivedAt", Click: "ReceivedAt" };

const BUILDERS: Record<WebhookProvider, (given: Given) => Record<string, unknown>> = {
  ses: ({ type, subtype, time, reply, recipient, emailId, providerMessageId, url, userAgent }) => ({
    eventType: type,
    mail: { messageId: providerMessageId, destination: [recipient], tags: { [ID_KEY]: emailId && [emailId] } },
    [type.charAt(0).toLowerCase() + type.slice(1)]: {
      ...{ timestamp: time, bounceType: subtype, link: url, userAgent },
      ...(type === "Delivery" && { recipients: [recipient] }),
      ...(type in SES_LISTS && { [SES_LISTS[type]]: [{ emailAddress: recipient, diagnosticCode: reply }] }),
    },
  }),
  sendgrid: (given) => ({
    event: given.type,
    type: given.subtype,
    email: given.recipient,
    timestamp: Math.floor(+given.time / 1000),
    sg_event_id: randomUUID(),
    sg_message_id: `${given.providerMessageId}.recvd-1.0`,
    [ID_KEY]: given.emailId,
    reason: given.reply,
    url: given.url,
    useragent: given.userAgent,
  }),
  postmark: (given) => ({
    RecordType: given.type,
    Type: given.subtype,
    MessageID: given.providerMessageId,
    Metadata: { [ID_KEY]: given.emailId },
    [given.type in POSTMARK_TIMES ? "Recipient" : "Email"]: given.recipient,
    [POSTMARK_TIMES[given.type] ?? "BouncedAt"]: given.time,
    Details: given.reply,
    OriginalLink: given.url,
    UserAgent: given.userAgent,
  }),
  mailgun: (given) => ({
    event: given.type,
    ...(given.type === "failed" && { severity: given.subtype ? "permanent" : "temporary", reason: given.subtype }),
    id: randomUUID(),
    timestamp: +given.time / 1000,
    recipient: given.recipient,
    message: { headers: { "message-id": given.providerMessageId } },
    "user-variables": { [ID_KEY]: given.emailId },
    "delivery-status": { message: given.reply },
    "client-info": { "user-agent": given.userAgent },
    url: given.url,
  }),
  resend: ({ type, subtype, time, reply, recipient, emailId, providerMessageId, url, userAgent }) => ({
    type: `email.${type}`,
    created_at: time,
    data: {
      ...{ email_id: providerMessageId, to: [recipient], tags: { [ID_KEY]: emailId } },
      ...(subtype && { bounce: { type: subtype, diagnosticCode: [reply] } }),
      ...(type === "clicked" && { click: { link: url, userAgent } }),
    },
  }),
};

/** One event in the provider's words, without envelope or signature. */
export function webhookPayload(provider: WebhookProvider, happening: Happening): Record<string, unknown> {
  const { meaning } = happening;
  const [type, subtype] = SPELLINGS[meaning][provider].split("/");
  return BUILDERS[provider]({
    providerMessageId: randomUUID(),
    url: meaning === "clicked" ? "https://example.com/" : undefined,
    userAgent: meaning === "clicked" || meaning === "opened" ? BROWSER : undefined,
    ...happening,
    ...{ type, subtype, time: happening.occurredAt ?? new Date() },
    reply: { "hard bounce": DEAD, "soft bounce": FULL }[meaning as string],
  });
}
