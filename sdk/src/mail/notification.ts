import type { Addressable } from "./address.js";
import type { Content } from "./content.js";
import type { Declaration } from "./inspectable.js";
import { declarationOf, type Mailable } from "./mailable.js";
import { referablesAmong } from "./ref.js";

/** Someone who can be notified, such as a user. */
export type Notifiable = Exclude<Addressable, string> & { locale?: string | null | undefined };

export interface MailNotification<To extends Notifiable = Notifiable> {
  /** Usually `Content.template(key, data)`. */
  toMail(notifiable: To): Content | Mailable;
  /** What the log calls it. Without this, it has the name of the mailable that it gives, or else of its own class. */
  mailableName?(): string;
}

export function declareNotification<To extends Notifiable>(to: To, notification: MailNotification<To>): Declaration {
  const { name, envelope, content, ...rest } = declarationOf(notification.toMail(to));
  const className = notification.constructor === Object ? undefined : notification.constructor?.name;
  return {
    ...rest,
    name: notification.mailableName?.() || name || className || undefined,
    envelope: envelope.with({ to, refs: referablesAmong([to, ...Object.values(notification)]) }),
    content: content.kind === "template" ? { ...content, locale: content.locale ?? to.locale ?? undefined } : content,
  };
}
