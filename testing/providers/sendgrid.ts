import { randomBytes } from "node:crypto";
import { z } from "zod";
import { type Answer, demand, jsonBody, MEGABYTE, type ProviderRules, SECRET } from "./api-server";
import { addresses, attachment, headerMap } from "./received-email";

const RESERVED_HEADER =
  /^(to|from|subject|reply-to|cc|bcc|content-type|content-transfer-encoding|received|dkim-signature|x-sg-e?id)$/i;

const person = z
  .strictObject({ email: z.string().includes("@"), name: z.string().default("") })
  .transform(({ email, name }) => ({ address: email, name }));
const list = z.array(person).min(1);
const schema = z.strictObject({
  personalizations: z.array(z.strictObject({ to: list, cc: list.default([]), bcc: list.default([]) })).min(1),
  from: person,
  reply_to: person.optional(),
  reply_to_list: list.optional(),
  subject: z.string().min(1),
  content: z.array(z.strictObject({ type: z.enum(["text/plain", "text/html"]), value: z.string().min(1) })).min(1),
  attachments: z
    .array(
      z.strictObject({
        content: z.string().min(1),
        filename: z.string().regex(/^[^;\r\n]+$/),
        type: z.string().regex(/^[^;\r\n]+$|^text\/calendar; ?method=\w+$/),
        disposition: z.enum(["inline", "attachment"]),
        content_id: z
          .string()
          .regex(/^[^<>;]+$/)
          .optional(),
      }),
    )
    .min(1)
    .default([]),
  headers: z.record(z.string(), z.string()).default({}),
  custom_args: z.record(z.string(), z.string()).default({}),
});

export function sendgridError(status: number, message: string): Answer {
  return { status, body: { errors: [{ message, field: null, help: null }] } };
}

export function sendgridRules(): ProviderRules {
  return {
    dsn: (secret) => `sendgrid+api://${secret}@default?`,
    invalid: (message) => sendgridError(400, message),
    async handle(request, accept) {
      if (request.headers.authorization !== `Bearer ${SECRET}`)
        return sendgridError(401, "Invalid authorization grant");
      const route = `${request.method} ${request.path}`;
      if (route === "GET /v3/scopes") return { status: 200, body: { scopes: ["mail.send"] } };
      if (route !== "POST /v3/mail/send") return sendgridError(404, "Not found");
      if (request.body.length > 30 * MEGABYTE) return sendgridError(413, "Payload too large");

      const body = schema.parse(jsonBody(request));
      const envelopes = body.personalizations.map(({ to, cc, bcc }) => addresses(to, cc, bcc));
      const hasRepeat = (list: string[]) => new Set(list.map((address) => address.toLowerCase())).size < list.length;
      demand(!envelopes.some(hasRepeat), "Each address in a personalization must be unique");
      demand(envelopes.flat().length <= 1000, "Too many recipients");
      demand(!(body.reply_to && body.reply_to_list), "reply_to and reply_to_list exclude each other");
      demand(body.content.at(1)?.type !== "text/plain", "text/plain must come first");
      demand(!Object.keys(body.headers).some((name) => RESERVED_HEADER.test(name)), "A header is reserved");

      const id = randomBytes(16).toString("base64url");
      for (const [index, { to, cc }] of body.personalizations.entries()) {
        accept({
          id,
          postroomId: body.custom_args.postroom_id,
          recipients: envelopes[index],
          from: body.from,
          to,
          cc,
          replyTo: body.reply_to_list ?? (body.reply_to ? [body.reply_to] : []),
          subject: body.subject,
          text: body.content.find(({ type }) => type === "text/plain")?.value,
          html: body.content.find(({ type }) => type === "text/html")?.value,
          headers: headerMap(Object.entries(body.headers)),
          attachments: body.attachments.map(({ filename, type, content, disposition, content_id }) => {
            const mangled = Buffer.from(filename).toString("latin1");
            return attachment(mangled, type, content, disposition === "inline" ? content_id : undefined);
          }),
        });
      }
      return { status: 202, headers: { "X-Message-Id": id } };
    },
  };
}
