export interface Tag {
  name: string;
  /** Empty for a bare tag, such as one from `X-Tag`. */
  value: string;
}

/** What the application tells us about an email, beside its content. None of it reaches the recipient. */
export interface EmailLabels {
  mailable?: string;
  stream?: string;
  refs?: string[];
  tags?: Tag[];
  metadata?: Record<string, string>;
  track?: { opens: boolean; clicks: boolean };
  sensitive?: boolean;
}

export type EmailSource = "smtp" | "api" | "resend" | "test";

/** An email on its way in. Labels given here win over the message's control headers. */
export interface Submission extends EmailLabels {
  source: EmailSource;
  envelope: { from: string; recipients: string[] };
  raw: Buffer;
  template?: { key: string; version: number; locale: string };
  resendOf?: string;
}
