import { z } from "zod";
import { storableText } from "@/db/text";
import { parseMailbox } from "@/lib/addresses/mailbox";
import { labelLimits } from "@/lib/emails/labels";
import { MAX_RECIPIENTS, TOO_MANY_RECIPIENTS } from "@/lib/emails/limits";
import { sendTime } from "./send-time";

const MAX_ATTACHMENTS = 500;
const MAX_HEADERS = 200;
const MAX_HEADER_LENGTH = 16_000;

/** Clients send null for what they leave out. */
function optional<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess((value) => value ?? undefined, schema.optional());
}

/** PHP writes an empty map as `[]`. */
function map<Value extends z.ZodType>(
  key: z.ZodType<string, string>,
  value: Value,
  maxKeys = Number.POSITIVE_INFINITY,
) {
  return z
    .preprocess((given) => (Array.isArray(given) && given.length === 0 ? {} : given), z.record(key, value))
    .refine((entries) => Object.keys(entries).length <= maxKeys, `It can have at most ${maxKeys} keys`);
}

const headerValue = z
  .string()
  .max(MAX_HEADER_LENGTH)
  .regex(/^[^\r\n\0]*$/, "It must not contain a line break or a NUL");
const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const label = z
  .string()
  .trim()
  .min(1)
  .max(labelLimits.name)
  .transform((text) => storableText(text));

const mailbox = headerValue.transform((text, context) => {
  const parsed = parseMailbox(text);
  if (!parsed)
    context.addIssue({
      code: "custom",
      message: `"${text}" is not an address of the form \`name@example.com\` or \`Name <name@example.com>\``,
    });
  return parsed ?? z.NEVER;
});

export const mailboxes = z.preprocess(
  (value) => (typeof value === "string" ? (value ? [value] : []) : value),
  z.array(z.unknown()).max(MAX_RECIPIENTS, TOO_MANY_RECIPIENTS).pipe(z.array(mailbox)),
);

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

/** Laravel sends calendar files as plain text, which a lenient base64 decoder would turn into noise. */
function decodeContent(text: string): Buffer {
  const unwrapped = text.replace(/\r?\n/g, "");
  return Buffer.from(text, unwrapped.length % 4 === 0 && BASE64.test(unwrapped) ? "base64" : "utf8");
}

const bytes = z.custom<number[]>((value) => Array.isArray(value) && value.every((byte) => byte === (byte & 0xff)));

const attachment = z
  .object({
    filename: optional(z.union([headerValue.max(1000), z.literal(false)])),
    content: optional(
      z.union([z.string(), bytes, z.object({ data: bytes })], "It must be a base64 string or a list of bytes"),
    ),
    path: optional(z.string()),
    content_type: optional(headerValue.max(1000)),
    content_id: optional(headerValue.max(1000)),
  })
  .transform(({ filename, content, path, content_type, content_id }, context) => {
    if (content === undefined) {
      context.addIssue({
        code: "custom",
        message: path ? "Attachments by `path` are not supported: send the `content`" : "It has no `content`",
      });
      return z.NEVER;
    }
    return {
      filename: filename || null,
      content:
        typeof content === "string"
          ? decodeContent(content)
          : Buffer.from(Array.isArray(content) ? content : content.data),
      contentType: content_type || undefined,
      contentId: content_id || undefined,
    };
  });

const track = z.union(
  [
    z.boolean().transform((on) => ({ opens: on, clicks: on })),
    z.object({ opens: z.boolean().default(false), clicks: z.boolean().default(false) }),
  ],
  'It must be true, false, or an object such as {"opens": true, "clicks": false}',
);

export const emailInputSchema = z.object(
  {
    from: optional(mailbox),
    to: mailboxes,
    cc: optional(mailboxes),
    bcc: optional(mailboxes),
    reply_to: optional(mailboxes),
    subject: optional(headerValue),
    html: optional(z.string()),
    text: optional(z.string()),
    headers: optional(
      map(
        z.string().regex(/^[!-9;-~]{1,200}$/, "A header's name has only visible ASCII characters and no colon"),
        scalar.pipe(headerValue),
        MAX_HEADERS,
      ),
    ),
    attachments: optional(z.array(attachment).max(MAX_ATTACHMENTS)),
    tags: optional(
      z
        .array(
          z.object({
            name: label,
            value: optional(scalar.pipe(z.string().max(labelLimits.name))).transform((value) =>
              storableText(value ?? ""),
            ),
          }),
        )
        .max(labelLimits.tags),
    ),
    scheduled_at: optional(sendTime),
    template: optional(z.object({ id: label, variables: optional(map(z.string(), z.unknown())) })),
    locale: optional(z.string().max(40)),
    mailable: optional(label),
    stream: optional(label),
    refs: optional(z.array(label).max(labelLimits.refs)),
    metadata: optional(
      map(
        label,
        scalar.pipe(z.string().max(labelLimits.metadataValue)).transform((value) => storableText(value)),
        labelLimits.metadataKeys,
      ),
    ),
    track: optional(track),
    sensitive: optional(z.boolean()),
  },
  "An email must be a JSON object.",
);

export type EmailInput = z.output<typeof emailInputSchema>;
