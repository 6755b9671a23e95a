import { type Addressable, includesAddress } from "./address.js";
import type { Attachable, Attachment } from "./attachment.js";
import type { Content } from "./content.js";
import type { Envelope, Scalar } from "./envelope.js";
import { type Ref, refText } from "./ref.js";

/** An email as it was declared, before anything is rendered or read. */
export interface Declaration {
  /** What the log calls this kind of email. */
  name: string | undefined;
  envelope: Envelope;
  content: Content;
  attachments: Attachment[];
  headers: Record<string, string>;
}

/** A symbol, so that it cannot clash with a field of a user's mailable, and a shared one, since a bundler may load the SDK twice. */
export const declaration: unique symbol = Symbol.for("postroom-sdk.declaration");

/** Questions for tests. None of them renders a body or reads a file. */
export abstract class Inspectable {
  abstract [declaration](): Declaration;

  hasSubject(subject: string): boolean {
    return this[declaration]().envelope.subject === subject;
  }

  hasFrom(address: Addressable): boolean {
    const { from } = this[declaration]().envelope;
    return from !== undefined && includesAddress([from], address);
  }

  hasTo(address: Addressable): boolean {
    return includesAddress(this[declaration]().envelope.to, address);
  }

  hasCc(address: Addressable): boolean {
    return includesAddress(this[declaration]().envelope.cc, address);
  }

  hasBcc(address: Addressable): boolean {
    return includesAddress(this[declaration]().envelope.bcc, address);
  }

  hasReplyTo(address: Addressable): boolean {
    return includesAddress(this[declaration]().envelope.replyTo, address);
  }

  hasTag(name: string, value?: string): boolean {
    return this[declaration]().envelope.tags.some((tag) => tag.name === name && tag.value === (value ?? tag.value));
  }

  hasMetadata(key: string, value?: Scalar): boolean {
    const { metadata } = this[declaration]().envelope;
    return Object.hasOwn(metadata, key) && (value === undefined || metadata[key] === String(value));
  }

  hasRef(ref: Ref): boolean {
    return this[declaration]().envelope.refs.includes(refText(ref));
  }

  hasHeader(name: string, value?: string): boolean {
    return Object.entries(this[declaration]().headers).some(
      ([given, text]) => given.toLowerCase() === name.toLowerCase() && text === (value ?? text),
    );
  }

  hasTemplate(key: string): boolean {
    const { content } = this[declaration]();
    return content.kind === "template" && content.key === key;
  }

  /** By file name. An attachable is matched by its name, and by its type and Content-ID if it has them. */
  hasAttachment(wanted: string | Attachable): boolean {
    const like: Partial<Attachment> = typeof wanted === "string" ? { filename: wanted } : wanted.toMailAttachment();
    const labels = (["filename", "contentType", "contentId"] as const).filter((label) => like[label] !== undefined);
    return this[declaration]().attachments.some((each) => labels.every((label) => each[label] === like[label]));
  }
}
