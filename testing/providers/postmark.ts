import { randomUUID } from "node:crypto";
import { z } from "zod";
import { type Answer, asciiAddress, demand, jsonBody, MEGABYTE, type ProviderRules, SECRET } from "./api-server";
import { addresses, attachment, headerMap, people } from "./received-email";

const list = z.string().optional().transform(people);
const schema = z.strictObject({
  From: z.string().min(1).max(255),
  To: z.string().min(1).transform(people),
  Cc: list,
  Bcc: list,
  ReplyTo: list,
  Subject: z.string().max(2000),
  TextBody: z
    .string()
    .max(5 * MEGABYTE)
    .optional(),
  HtmlBody: z
    .string()
    .max(5 * MEGABYTE)
    .optional(),
  Headers: z.array(z.strictObject({ Name: z.string(), Value: z.string() })).default([]),
  Attachments: z
    .array(
      z.strictObject({
        Name: z.string().min(1),
        Content: z.string(),
        ContentType: z.string(),
        ContentID: z.string().startsWith("cid:").optional(),
      }),
    )
    .default([]),
  Metadata: z.record(z.string().max(20), z.string().max(80)).default({}),
  MessageStream: z.enum(["outbound", "broadcast"]).optional(),
});

export function postmarkError(status: number, code: number, message: string): Answer {
  return { status, body: { ErrorCode: code, Message: message } };
}

/** Addresses that start with `inactive` are on its suppression list. */
export function postmarkRules(): ProviderRules {
  return {
    dsn: (secret) => `postmark+api://${secret}@default?`,
    invalid: (message) => postmarkError(422, 300, message),
    async handle(request, accept) {
      if (request.headers["x-postmark-server-token"] !== SECRET) return postmarkError(401, 10, "Invalid token");
      demand(request.headers.accept === "application/json", "Accept must be application/json");
      const route = `${request.method} ${request.path}`;
      if (route === "GET /server") return { status: 200, body: { Name: "Example", ApiTokens: [SECRET] } };
      if (route !== "POST /email") return { status: 404 };
      if (request.body.length > 10 * MEGABYTE) return { status: 413 };

      const body = schema.parse(jsonBody(request));
      const everyone = z
        .array(asciiAddress)
        .max(50)
        .parse(addresses(body.To, body.Cc, body.Bcc));
      demand(body.TextBody || body.HtmlBody, "Provide TextBody or HtmlBody");
      if (body.Attachments.some(({ Name }) => /\.(exe|bat|vbs|msi)$/i.test(Name))) {
        return postmarkError(422, 411, "The attachment's file type is not allowed");
      }
      const inactive = everyone.filter((address) => /^inactive/i.test(address));
      const notice = `Found inactive addresses: ${inactive.join(", ").toLowerCase()}. They bounced or complained.`;
      if (inactive.length === everyone.length) return postmarkError(422, 406, notice);

      const id = randomUUID();
      const headers = headerMap(body.Headers.map(({ Name, Value }) => [Name, Value]));
      if (headers["x-pm-keepid"] !== "true") headers["message-id"] = `<${id}@postmark.example>`;
      accept({
        id,
        postroomId: body.Metadata.postroom_id,
        recipients: everyone.filter((address) => !inactive.includes(address)),
        from: people(body.From)[0],
        to: body.To,
        cc: body.Cc,
        replyTo: body.ReplyTo,
        subject: body.Subject,
        text: body.TextBody,
        html: body.HtmlBody,
        headers,
        attachments: body.Attachments.map((part) =>
          attachment(part.Name, part.ContentType, part.Content, part.ContentID?.slice("cid:".length)),
        ),
      });
      return {
        status: 200,
        body: { MessageID: id, ErrorCode: 0, Message: inactive.length ? `OK, but ${notice}` : "OK" },
      };
    },
  };
}
