import path from "node:path";
import { EmailRequest, type SendSettings } from "./api/email-request.js";
import { Emails } from "./api/emails.js";
import { Http } from "./api/http.js";
import { Layouts } from "./api/layouts.js";
import { type RequestOptions, type SendResult, type SendRoute, sendEmails } from "./api/send.js";
import type { Stats, StatsQuery } from "./api/stats.js";
import { Suppressions } from "./api/suppressions.js";
import { Templates } from "./api/templates.js";
import { MailableError, PostroomError } from "./errors.js";
import { type Addressable, toAddress } from "./mail/address.js";
import type { Content } from "./mail/content.js";
import { type Disk, toPath } from "./mail/disk.js";
import type { EnvelopeFields } from "./mail/envelope.js";
import { type Declaration, declaration } from "./mail/inspectable.js";
import { declarationOf, type Mailable } from "./mail/mailable.js";
import { declareNotification, type MailNotification, type Notifiable } from "./mail/notification.js";
import type { Outgoing } from "./mail/outgoing.js";

export interface PostroomOptions {
  /** By default `POSTROOM_KEY`. */
  key?: string | undefined;
  /** By default `POSTROOM_URL`, or else `http://127.0.0.1:3000`. */
  url?: string | undefined;
  /** The sender of emails whose envelope and template name none. */
  from?: Addressable | undefined;
  /** The folder of the Liquid views; `views` by default. */
  views?: string | URL | undefined;
  /** For `Attachment.fromStorage`, by name. */
  disks?: Readonly<Record<string, Disk>> | undefined;
  /** How often a failed request is tried again; 4 by default. */
  retries?: number | undefined;
  /** For each attempt; 60 seconds by default. */
  timeoutMs?: number | undefined;
  /** By default `process.emitWarning`. */
  onWarning?: ((message: string) => void) | undefined;
  fetch?: typeof fetch | undefined;
}

/** The envelope's fields are applied as by `Envelope.with`. */
export interface EmailOptions extends EnvelopeFields {
  /** A time, or English such as "in 1 hour". */
  sendAt?: Date | string | undefined;
  /** For a stored template. */
  locale?: string | undefined;
}

export interface SendOptions extends EmailOptions, RequestOptions {}

/** A mailable that names its own recipients, or any mail with the options that `send` would take for it. */
export type BatchEmail = Mailable | (EmailOptions & { mail: Mailable | Content });

/** The longest that a timer can wait. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

function outgoing(origin: object, declared: Declaration, options: EmailOptions): Outgoing {
  const { sendAt, locale } = options;
  const envelope = declared.envelope.with(options);
  const label = declared.name ?? "The email";
  if (envelope.to.length + envelope.cc.length + envelope.bcc.length === 0)
    throw new MailableError(`${label} has no recipient. Give \`to\` in its envelope or when sending it.`);
  // JSON would turn it into null, and the email would go at once.
  if (sendAt instanceof Date && Number.isNaN(+sendAt)) throw new MailableError(`${label} has an invalid \`sendAt\`.`);
  const content = declared.content.kind === "template" && locale ? { ...declared.content, locale } : declared.content;
  return { ...declared, envelope, content, origin, sendAt };
}

export class Postroom {
  readonly emails: Emails;
  readonly templates: Templates;
  readonly layouts: Layouts;
  readonly suppressions: Suppressions;
  protected readonly settings: SendSettings;
  private readonly http: Http;

  constructor(options: PostroomOptions = {}) {
    const { retries = 4, timeoutMs = 60_000, from, views = "views", disks } = options;
    const key = (options.key ?? process.env.POSTROOM_KEY)?.trim();
    const url = options.url ?? (process.env.POSTROOM_URL || "http://127.0.0.1:3000");
    if (!key) throw new PostroomError("There is no API key. Set POSTROOM_KEY, or give the client a `key`.");
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
      throw new PostroomError(`"${url}" is not a URL such as https://mail.example.com.`);
    if (!Number.isInteger(retries) || retries < 0) throw new PostroomError("`retries` must be a whole number.");
    if (!(timeoutMs > 0 && timeoutMs <= MAX_TIMEOUT_MS))
      throw new PostroomError(`\`timeoutMs\` must be above 0 and at most ${MAX_TIMEOUT_MS}.`);

    this.http = new Http({ url, key, retries, timeoutMs, fetch: options.fetch ?? ((...call) => fetch(...call)) });
    this.settings = {
      from: from === undefined ? undefined : toAddress(from),
      views: path.resolve(toPath(views)),
      disks,
      onWarning: options.onWarning ?? ((message) => process.emitWarning(message, "PostroomWarning")),
    };
    this.emails = new Emails(this.http);
    this.templates = new Templates(this.http);
    this.layouts = new Layouts(this.http);
    this.suppressions = new Suppressions(this.http);
  }

  /** Resolves once Postroom has stored the email. Delivery follows from its queue. */
  async send(mail: Mailable | Content, options: SendOptions = {}): Promise<SendResult> {
    return this.deliverOne(outgoing(mail, declarationOf(mail), options), options);
  }

  /** Up to 100 emails in one request, all or none. The results are in the same order. */
  async sendBatch(emails: readonly BatchEmail[], options: RequestOptions = {}): Promise<SendResult[]> {
    const all = emails.map((email) => {
      const { mail, ...own } = declaration in email ? { mail: email } : email;
      return outgoing(mail, declarationOf(mail), own);
    });
    return all.length > 0 ? this.deliver(all, options, "/emails/batch") : [];
  }

  /** Sends the notification's email to the notifiable's address, in their locale. */
  async notify<To extends Notifiable>(
    to: To,
    notification: MailNotification<To>,
    options: SendOptions = {},
  ): Promise<SendResult> {
    return this.deliverOne(outgoing(notification, declareNotification(to, notification), options), options);
  }

  stats(query: StatsQuery = {}): Promise<Stats> {
    return this.http.json("GET", "/stats", { query });
  }

  protected deliver(emails: Outgoing[], options: RequestOptions, route: SendRoute): Promise<SendResult[]> {
    const requests = emails.map((email) => new EmailRequest(this.settings, email, options.signal));
    return sendEmails(this.http, route, requests, options);
  }

  private async deliverOne(email: Outgoing, options: RequestOptions): Promise<SendResult> {
    return (await this.deliver([email], options, "/emails"))[0] as SendResult;
  }
}
