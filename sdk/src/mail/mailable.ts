import type { Attachable } from "./attachment.js";
import type { Content } from "./content.js";
import { Envelope, type EnvelopeFields } from "./envelope.js";
import { headerFields, type MailHeaders } from "./headers.js";
import { type Declaration, declaration, Inspectable } from "./inspectable.js";
import { referablesAmong } from "./ref.js";

/** One kind of email. Each property that offers a ref ties the email to that record; a `#private` one does not. */
export abstract class Mailable extends Inspectable {
  abstract content(): Content;

  envelope(): Envelope | EnvelopeFields {
    return {};
  }

  attachments(): readonly Attachable[] {
    return [];
  }

  headers(): MailHeaders {
    return {};
  }

  /** What the log calls it. Override this if a minifier renames your classes. */
  mailableName(): string {
    return this.constructor.name;
  }

  [declaration](): Declaration {
    return {
      name: this.mailableName() || undefined,
      envelope: new Envelope(this.envelope()).addRef(...referablesAmong(Object.values(this))),
      content: this.content(),
      attachments: this.attachments().map((attachable) => attachable.toMailAttachment()),
      headers: headerFields(this.headers()),
    };
  }
}

export function declarationOf(mail: Mailable | Content): Declaration {
  if (declaration in mail) return mail[declaration]();
  return { name: undefined, envelope: new Envelope(), content: mail, attachments: [], headers: {} };
}
