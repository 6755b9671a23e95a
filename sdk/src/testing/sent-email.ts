import type { Attachment } from "../mail/attachment.js";
import type { TemplateContent } from "../mail/content.js";
import type { Envelope } from "../mail/envelope.js";
import { type Declaration, declaration, Inspectable } from "../mail/inspectable.js";
import type { Outgoing } from "../mail/outgoing.js";
import { type RenderedBody, withEmbedded } from "../mail/render.js";

/** What the fake was asked to send, with the options of the call applied. */
export class SentEmail<Origin = object> extends Inspectable {
  /** The mailable, notification or bare content. */
  readonly origin: Origin;
  readonly name: string | undefined;
  readonly envelope: Envelope;
  readonly template: TemplateContent | undefined;
  /** Both are undefined for a stored template, which only Postroom can render. */
  readonly html: string | undefined;
  readonly text: string | undefined;
  /** Unread, and with the embedded images. */
  readonly attachments: Attachment[];
  readonly sendAt: Date | string | undefined;

  constructor(
    readonly id: string,
    private readonly email: Outgoing,
    body: RenderedBody | undefined,
    readonly idempotencyKey: string | undefined,
  ) {
    super();
    this.origin = email.origin as Origin;
    this.name = email.name;
    this.envelope = email.envelope;
    this.template = email.content.kind === "template" ? email.content : undefined;
    this.html = body?.html;
    this.text = body?.text;
    this.attachments = withEmbedded(email.attachments, body?.embedded ?? []);
    this.sendAt = email.sendAt;
  }

  [declaration](): Declaration {
    return { ...this.email, attachments: this.attachments };
  }
}
