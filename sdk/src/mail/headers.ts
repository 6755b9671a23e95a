export interface MailHeaders {
  /** Ids may be given with or without their angle brackets. */
  messageId?: string | undefined;
  inReplyTo?: string | undefined;
  references?: readonly string[] | undefined;
  custom?: Readonly<Record<string, string>> | undefined;
}

const bracketed = (id: string): string => (id.startsWith("<") ? id : `<${id}>`);

export function headerFields({ messageId, inReplyTo, references = [], custom }: MailHeaders): Record<string, string> {
  return {
    ...custom,
    ...(messageId && { "Message-ID": bracketed(messageId) }),
    ...(inReplyTo && { "In-Reply-To": bracketed(inReplyTo) }),
    ...(references.length > 0 && { References: references.map(bracketed).join(" ") }),
  };
}
