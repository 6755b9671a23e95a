import { isDeadMailbox, readSmtpStatus } from "../smtp-reply";

/** `ignored` is known to say nothing about an email. `unknown` is anything that no table lists. */
export type Meaning =
  | "accepted"
  | "delivered"
  | "deferred"
  | "hard bounce"
  | "soft bounce"
  | "rejected"
  | "complained"
  | "opened"
  | "clicked"
  | "unsubscribed"
  | "ignored"
  | "unknown";

/** What a provider reports about one recipient, in our words. */
export interface ProviderEvent {
  meaning: Meaning;
  /** The same in every repeat. It need only tell apart events of one meaning, message and recipient. */
  id?: string;
  emailId?: string;
  /** Spelt as the send call gives it. */
  providerMessageId?: string;
  /** Absent when the provider cannot tell. */
  recipient?: string;
  occurredAt?: Date;
  detail?: string;
  url?: string;
  /** Who opened or clicked. `isMachine` is the provider's own verdict. */
  visitor?: { userAgent?: string; isMachine?: boolean };
  /** It mirrors the provider's suppression list: it suppresses the address, and is no event of its own. */
  isEcho?: boolean;
  payload: unknown;
}

/** By the provider's name for a type. A function decides by the rest of the payload. */
export type MeaningTable = Record<string, Meaning | ((payload: unknown) => Meaning)>;

export function lookUp(
  table: MeaningTable,
  name: string | undefined,
  payload: unknown,
  fallback: Meaning = "unknown",
): Meaning {
  const row = (name !== undefined && Object.hasOwn(table, name) && table[name]) || fallback;
  return typeof row === "function" ? row(payload) : row;
}

export function isVisit(meaning: Meaning): boolean {
  return meaning === "opened" || meaning === "clicked";
}

/** For a provider that calls every refusal a bounce: the server's reply decides, if it has a status at all. */
export function bounceByReply(reply = ""): Meaning {
  const { code, enhanced } = readSmtpStatus(reply);
  return (code === null && enhanced === null) || isDeadMailbox(reply) ? "hard bounce" : "soft bounce";
}
