import { randomUUID } from "node:crypto";
import { z } from "zod";
import { type Answer, asciiAddress, demand, jsonBody, MEGABYTE, type ProviderRules, SECRET } from "./api-server";
import { readMime } from "./received-email";
import { hasValidSignature } from "./signature-v4";

const IDENTITY = { accessKeyId: "AKIAEXAMPLE", secret: SECRET, region: "us-east-2", service: "ses" };

const list = z.array(asciiAddress).default([]);
const tagText = z.string().regex(/^[\w-]{1,256}$/);
const schema = z.strictObject({
  Content: z.strictObject({ Raw: z.strictObject({ Data: z.string() }) }),
  Destination: z.strictObject({ ToAddresses: list, CcAddresses: list, BccAddresses: list }),
  ConfigurationSetName: z.string().optional(),
  EmailTags: z
    .array(z.strictObject({ Name: tagText.or(z.enum(["ses:feedback-id-a", "ses:feedback-id-b"])), Value: tagText }))
    .default([]),
});

export function sesError(status: number, type: string, message: string): Answer {
  return { status, headers: { "x-amzn-ErrorType": `${type}:` }, body: { message } };
}

export function sesRules(): ProviderRules {
  return {
    dsn: (secret) => `ses+api://${IDENTITY.accessKeyId}:${secret}@default?region=${IDENTITY.region}&`,
    invalid: (message) => sesError(400, "BadRequestException", message),
    async handle(request, accept) {
      if (!hasValidSignature(request, IDENTITY)) {
        return sesError(403, "InvalidSignatureException", "The signature does not match.");
      }
      const route = `${request.method} ${request.path}`;
      if (route === "GET /v2/email/account") {
        return { status: 200, body: { SendingEnabled: true, ProductionAccessEnabled: true } };
      }
      if (route !== "POST /v2/email/outbound-emails") return sesError(404, "UnknownOperationException", route);

      const body = schema.parse(jsonBody(request));
      const raw = Buffer.from(body.Content.Raw.Data, "base64");
      const recipients = Object.values(body.Destination).flat();
      const lines = raw.toString("latin1").split("\r\n");
      demand(recipients.length > 0 && recipients.length <= 50, "Recipient count must be from 1 to 50");
      demand(raw.length <= 40 * MEGABYTE, "Message too long");
      demand(!lines.some((line) => line.length > 998), "Line too long");
      const content = await readMime(raw);
      demand(content.from, "Missing required header 'From'");
      demand(!content.headers["dkim-signature"], "Duplicate header 'DKIM-Signature'");

      const id = `0100${randomUUID()}-000000`;
      const postroomId = body.EmailTags.find(({ Name }) => Name === "postroom_id")?.Value;
      accept({ ...content, id, postroomId, recipients });
      return { status: 200, body: { MessageId: id } };
    },
  };
}
