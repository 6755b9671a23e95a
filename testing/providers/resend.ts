import { randomUUID } from "node:crypto";
import { detectMimeType } from "nodemailer10/lib/mime-funcs";
import { z } from "zod";
import { type Answer, asciiAddress, demand, jsonBody, MEGABYTE, type ProviderRules, SECRET } from "./api-server";
import { addresses, attachment, headerMap, people } from "./received-email";

const list = z.array(z.string()).max(50).optional().transform(people);
const tagText = z.string().regex(/^[\w-]{1,256}$/);
const schema = z.strictObject({
  from: z.string().min(1),
  to: z.array(z.string()).min(1).max(50).transform(people),
  cc: list,
  bcc: list,
  reply_to: list,
  subject: z.string().min(1),
  text: z.string().optional(),
  html: z.string().optional(),
  headers: z.record(z.string(), z.string()).default({}),
  tags: z.array(z.strictObject({ name: tagText, value: tagText })).default([]),
  attachments: z
    .array(
      z.strictObject({
        filename: z.string().default(""),
        content: z.string(),
        content_type: z.string().optional(),
        content_id: z.string().optional(),
      }),
    )
    .default([]),
});

export function resendError(status: number, name: string, message = name): Answer {
  return { status, body: { statusCode: status, name, message } };
}

export function resendRules(): ProviderRules {
  const answered = new Map<string, { payload: Buffer; id: string }>();
  return {
    dsn: (secret) => `resend+api://${secret}@default?`,
    invalid: (message) => resendError(422, "validation_error", message),
    async handle(request, accept) {
      if (!request.headers["user-agent"]) return { status: 403, body: "error code: 1010" };
      if (request.headers.authorization !== `Bearer ${SECRET}`) {
        return resendError(400, "validation_error", "API key is invalid");
      }
      const route = `${request.method} ${request.path}`;
      if (route === "GET /domains") return { status: 200, body: { object: "list", data: [] } };
      if (route !== "POST /emails") return resendError(404, "not_found");

      const key = z.string().min(1).max(256).default(randomUUID).parse(request.headers["idempotency-key"]);
      const earlier = answered.get(key);
      if (earlier?.payload.equals(request.body)) return { status: 200, body: { id: earlier.id } };
      if (earlier) return resendError(409, "invalid_idempotent_request");

      const body = schema.parse(jsonBody(request));
      const recipients = z.array(asciiAddress).parse(addresses(body.to, body.cc, body.bcc));
      demand(body.text || body.html, "Missing `html` or `text` field");
      demand(request.body.length <= 40 * MEGABYTE, "The email is too large");
      const attachments = body.attachments.map(({ filename, content, content_type, content_id }) =>
        attachment(filename, content_type ?? detectMimeType(filename), content, content_id),
      );

      const id = randomUUID();
      answered.set(key, { payload: request.body, id });
      const isDroppedSilently = attachments.some(
        ({ filename, type }) => !filename || detectMimeType(filename) !== type,
      );
      if (isDroppedSilently) return { status: 200, body: { id } };
      const { to, cc, subject, text, html } = body;
      accept({
        ...{ id, recipients, to, cc, subject, text, html, attachments },
        postroomId: body.tags.find(({ name }) => name === "postroom_id")?.value,
        from: people(body.from)[0],
        replyTo: body.reply_to,
        headers: headerMap(Object.entries(body.headers)),
      });
      return { status: 200, body: { id } };
    },
  };
}
