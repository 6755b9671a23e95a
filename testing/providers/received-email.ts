import PostalMime, { addressParser, decodeWords } from "postal-mime";

/** An accepted message as its recipients would see it, in the same shape for every provider. */
export interface ReceivedEmail {
  /** The provider's own. */
  id: string;
  /** From the tag or metadata `postroom_id`. */
  postroomId: string | undefined;
  recipients: string[];
  from: Person;
  to: Person[];
  cc: Person[];
  replyTo: Person[];
  subject: string;
  text: string | undefined;
  html: string | undefined;
  /** By lower-case name, decoded. */
  headers: Record<string, string>;
  attachments: { filename: string | null; type: string; method?: string; contentId?: string; content: Buffer }[];
  /** Where the provider takes MIME. */
  raw?: Buffer;
}

export interface Person {
  name: string;
  address: string;
}

export type Content = Omit<ReceivedEmail, "id" | "postroomId" | "recipients">;

export function people(list: string | string[] = []): Person[] {
  return [list].flat().flatMap((text) => addressParser(text, { flatten: true }) as Person[]);
}

export function addresses(...lists: Person[][]): string[] {
  return lists.flat().map(({ address }) => address);
}

export function headerMap(entries: [string, string][]): Record<string, string> {
  return Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), decodeWords(value)]));
}

export function attachment(filename: string, fullType: string, base64: string, contentId?: string) {
  return {
    filename: decodeWords(filename),
    type: fullType.split(";")[0],
    method: /method=(\w+)/.exec(fullType)?.[1],
    contentId,
    content: Buffer.from(base64, "base64"),
  };
}

/** Uses another parser than the product's. */
export async function readMime(raw: Buffer): Promise<Content> {
  const mail = await PostalMime.parse(raw);
  const named = (name: string) => people(mail.headers.filter(({ key }) => key === name).map(({ value }) => value));
  return {
    from: named("from")[0],
    to: named("to"),
    cc: named("cc"),
    replyTo: named("reply-to"),
    subject: mail.subject ?? "",
    text: mail.text,
    html: mail.html,
    headers: headerMap(mail.headers.map(({ key, value }) => [key, value])),
    attachments: mail.attachments.map((part) => ({
      filename: part.filename,
      type: part.mimeType,
      method: part.method,
      contentId: part.contentId?.slice(1, -1),
      content: Buffer.from(part.content as ArrayBuffer),
    })),
    raw,
  };
}
