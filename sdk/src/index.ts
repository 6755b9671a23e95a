export type * from "./api/email-types.js";
export type { EmailFilter, Emails, ReportedEvent } from "./api/emails.js";
export type * from "./api/layouts.js";
export type { List, Paging } from "./api/list.js";
export type { RequestOptions, SendResult } from "./api/send.js";
export type * from "./api/stats.js";
export type * from "./api/suppressions.js";
export type * from "./api/templates.js";
export {
  AccessError,
  ApiError,
  AttachmentError,
  ConflictError,
  ConnectionError,
  MailableError,
  NotFoundError,
  PostroomError,
  RateLimitError,
  ServerError,
  TemplateUnavailableError,
  ValidationError,
  WebhookVerificationError,
} from "./errors.js";
export type { Address, Addressable, Addresses } from "./mail/address.js";
export { type Attachable, Attachment, type ReadOptions } from "./mail/attachment.js";
export type { Body, RenderContext, RenderFunction, RenderHelpers } from "./mail/body.js";
export { Content, type LocalContent, type TemplateContent, type TemplateOptions } from "./mail/content.js";
export { type Disk, folderDisk } from "./mail/disk.js";
export { Envelope, type EnvelopeFields, type Scalar, type Tag } from "./mail/envelope.js";
export type { FileData } from "./mail/file-data.js";
export type { MailHeaders } from "./mail/headers.js";
export { Mailable } from "./mail/mailable.js";
export type { MailNotification, Notifiable } from "./mail/notification.js";
export type { Ref, Referable } from "./mail/ref.js";
export { type BatchEmail, type EmailOptions, Postroom, type PostroomOptions, type SendOptions } from "./postroom.js";
export type { Register, TemplateData, TemplateKey } from "./register.js";
export { type EmailKind, type EmailTest, FakePostroom } from "./testing/fake.js";
export type { SentEmail } from "./testing/sent-email.js";
export { verifyWebhook, type WebhookRequest } from "./verify-webhook.js";
export type * from "./webhook-events.js";
