export interface WebhookEmail {
  email_id: string;
  message_id: string | null;
  /** When the email was accepted. */
  created_at: string;
  from: string;
  /** The recipient whom the event concerns. */
  to: string[];
  subject: string;
  tags: Record<string, string>;
  template_id?: string;
  stream: string;
  mailable: string | null;
  refs: string[];
  metadata: Record<string, string>;
  provider: string;
  /** True for a made-up event, sent from the dashboard. */
  test?: boolean;
}

interface Particulars {
  "email.sent": unknown;
  "email.delivered": unknown;
  "email.delivery_delayed": { deferred: { reason: string } };
  "email.bounced": { bounce: { type: "Permanent" | "Transient"; subType: string; message: string } };
  "email.complained": unknown;
  "email.opened": { machine: boolean };
  "email.clicked": {
    machine: boolean;
    click: { link: string; timestamp: string; ipAddress: string; userAgent: string };
  };
  "email.failed": { failed: { reason: string } };
  "email.suppressed": { suppressed: { type: string; message: string } };
}

export type WebhookEventType = keyof Particulars;

/** Checking `type` narrows `data`. */
export type WebhookEvent<Type extends WebhookEventType = WebhookEventType> = {
  [Each in Type]: {
    /** The same on every attempt, so use it to drop repeats. */
    id: string;
    type: Each;
    created_at: string;
    data: WebhookEmail & Particulars[Each];
  };
}[Type];
