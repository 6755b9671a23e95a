import { randomUUID } from "node:crypto";
import { ApiError, TemplateUnavailableError } from "../errors.js";
import { type Address, formatAddress } from "../mail/address.js";
import type { Attachment, ReadOptions } from "../mail/attachment.js";
import type { LocalContent } from "../mail/content.js";
import type { Outgoing } from "../mail/outgoing.js";
import { renderBody, withEmbedded } from "../mail/render.js";
import type { Http } from "./http.js";

export interface SendResult {
  id: string;
  /** Whether a template's fallback went in its place. */
  usedFallback: boolean;
}

export interface SendSettings extends Pick<ReadOptions, "disks"> {
  from: Address | undefined;
  views: string;
  onWarning(message: string): void;
}

const MEGABYTE = 1024 * 1024;
const ADVISED_MEGABYTES = 10;

/** A repeat of a send that fell back finds its key taken by the fallback, whatever has become of the template. */
function callsForFallback(error: unknown): boolean {
  return (
    error instanceof TemplateUnavailableError ||
    (error instanceof ApiError && error.code === "invalid_idempotent_request")
  );
}

/** One email's requests: the first, and the fallback's if it comes to that. They share the files and the key. */
export class Sending {
  private readonly idempotencyKey: string;
  private readonly files = new Map<Attachment, Uint8Array>();
  private readonly warnings = new Set<string>();

  constructor(
    private readonly http: Http,
    private readonly settings: SendSettings,
    private readonly email: Outgoing,
  ) {
    this.idempotencyKey = email.idempotencyKey ?? randomUUID();
  }

  async run(): Promise<SendResult> {
    const { content, envelope, attachments } = this.email;
    if (content.kind === "local") return { id: await this.postLocal(content, envelope.subject), usedFallback: false };
    const { key, data, locale, fallback } = content;
    try {
      const fields = { subject: envelope.subject, template: { id: key, variables: data }, locale };
      return { id: await this.post(fields, attachments), usedFallback: false };
    } catch (error) {
      if (!fallback || !callsForFallback(error)) throw error;
      return {
        id: await this.postLocal(fallback.content, envelope.subject ?? fallback.subject, key),
        usedFallback: true,
      };
    }
  }

  private async postLocal(content: LocalContent, subject: string | undefined, templateKey?: string): Promise<string> {
    const { name = templateKey, attachments } = this.email;
    const { html, text, embedded } = await renderBody(content, this.settings.views);
    if (subject === undefined) this.warn("has no subject.");
    return this.post({ subject: subject ?? "", html, text, mailable: name }, withEmbedded(attachments, embedded));
  }

  private async post(content: object, attachments: Attachment[]): Promise<string> {
    const { name, envelope, headers, sendAt, signal } = this.email;
    const { from, to, cc, bcc, replyTo, tags, metadata, refs, stream, sensitive, track } = envelope;
    const body = {
      from: from && formatAddress(from),
      default_from: this.settings.from && formatAddress(this.settings.from),
      to: to.map(formatAddress),
      cc: cc.map(formatAddress),
      bcc: bcc.map(formatAddress),
      reply_to: replyTo.map(formatAddress),
      ...{ mailable: name, headers, tags, metadata, refs, stream, sensitive, track, scheduled_at: sendAt },
      ...content,
      attachments: await this.encode(attachments),
    };
    const { idempotencyKey } = this;
    return (await this.http.json<{ id: string }>("POST", "/emails", { body, idempotencyKey, signal })).id;
  }

  private async encode(attachments: Attachment[]): Promise<object[]> {
    const options = { disks: this.settings.disks, signal: this.email.signal };
    let size = 0;
    const encodeOne = async (attachment: Attachment): Promise<object> => {
      const bytes = this.files.get(attachment) ?? (await attachment.read(options));
      this.files.set(attachment, bytes);
      size += bytes.length;
      const { filename, contentType, contentId } = attachment;
      return {
        filename,
        content_type: contentType,
        content_id: contentId,
        content: Buffer.from(bytes).toString("base64"),
      };
    };
    const encoded = await Promise.all(attachments.map(encodeOne));
    if (size > ADVISED_MEGABYTES * MEGABYTE) {
      const megabytes = (size / MEGABYTE).toFixed(1);
      this.warn(`has ${megabytes} MB of attachments. Many mail servers refuse more than ${ADVISED_MEGABYTES} MB.`);
    }
    return encoded;
  }

  private warn(predicate: string): void {
    if (!this.warnings.has(predicate)) this.settings.onWarning(`${this.email.name ?? "An email"} ${predicate}`);
    this.warnings.add(predicate);
  }
}
