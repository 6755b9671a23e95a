import { describe, expect, it } from "vitest";
import { postmarkError } from "@/testing/providers/postmark";
import { API_PROVIDERS } from "@/testing/providers/provider-server";
import { resendError } from "@/testing/providers/resend";
import { sendgridError } from "@/testing/providers/sendgrid";
import { sesError } from "@/testing/providers/ses";
import { startApiMailer } from "@/testing/providers/test-mailer";
import { retryAfterSeconds } from "./retry-after";

const bare = (...statuses) => statuses.map((status) => ({ status, body: { message: "No" } }));

const ANSWERS = {
  ses: {
    temporary: [
      sesError(429, "TooManyRequestsException", "Maximum sending rate exceeded"),
      sesError(400, "Throttling", ""),
    ],
    account: [
      sesError(429, "TooManyRequestsException", "Daily message quota exceeded"),
      ...["LimitExceeded", "SendingPaused", "AccountSuspended", "MailFromDomainNotVerified"].map((name) =>
        sesError(400, `${name}Exception`, "No"),
      ),
      sesError(400, "MessageRejected", "Email address is not verified."),
      sesError(404, "NotFoundException", "Configuration set does not exist"),
    ],
    failed: [sesError(400, "MessageRejected", "Message contains a virus"), sesError(400, "BadRequestException", "No")],
  },
  sendgrid: {
    account: [sendgridError(401, "Maximum credits exceeded"), sendgridError(403, "Unverified sender")],
    failed: [sendgridError(400, "Bad address"), { status: 400, body: { errors: [null] } }],
    sent: [{ status: 202 }],
  },
  postmark: {
    temporary: [postmarkError(503, 100, "Maintenance")],
    account: [400, 405, 412, 413, 1235, 1236, 1480].flatMap((code) =>
      [422, 200].map((status) => postmarkError(status, code, "No")),
    ),
    failed: [300, 406, 411, 9999].flatMap((code) => [422, 200].map((status) => postmarkError(status, code, "No"))),
    sent: [{ status: 200, body: { MessageID: "delayed" } }],
  },
  mailgun: {
    account: [{ status: 200, body: "Mailgun Magnificent API" }, ...bare(402)],
    failed: bare(400),
  },
  resend: {
    temporary: [resendError(429, "rate_limit_exceeded"), resendError(409, "concurrent_idempotent_requests")],
    account: [
      resendError(429, "daily_quota_exceeded"),
      resendError(429, "monthly_quota_exceeded"),
      resendError(403, "validation_error", "The example.com domain is not verified."),
    ],
    failed: [resendError(422, "invalid_attachment"), resendError(451, "security_error")],
    unknown: [resendError(409, "invalid_idempotent_request")],
  },
};

const COMMON = {
  temporary: bare(408, 429, 500, 502, 503, 504),
  account: bare(301, 401, 403, 404),
  failed: bare(413),
  unknown: ["<h1>Welcome</h1>", "null", "{"].map((body) => ({ status: 200, body })),
};

describe.each(API_PROVIDERS)("%s", (provider) => {
  it.each([...Object.entries(COMMON), ...Object.entries(ANSWERS[provider])])("tells %s (%#)", async (kind, answers) => {
    const { server, kinds } = await startApiMailer(provider);
    for (const answer of answers) {
      server.behaviour.onRequest = answer;
      expect(await kinds(), JSON.stringify(answer)).toEqual([kind]);
    }
    expect(server.requests).toHaveLength(answers.length);
  });

  it("passes on Retry-After", async () => {
    const { server, send } = await startApiMailer(provider);
    server.behaviour.onRequest = { status: 429, headers: { "Retry-After": "120" } };
    expect(await send()).toMatchObject([{ kind: "temporary", outage: true, retryAfterSeconds: 120 }]);
  });

  it("fails the connection test at an address that is not the API", async () => {
    const { server, transport } = await startApiMailer(provider);
    server.behaviour.onRequest = { status: 200, body: "<h1>Welcome</h1>" };
    expect(await transport.test()).toMatchObject({ ok: false });
  });
});

const NOW = Date.parse("2026-01-01T00:00:00Z");

it.each([
  [503, { "retry-after": "Thu, 01 Jan 2026 00:01:30 GMT" }, 90],
  [429, { "retry-after": "7", "ratelimit-reset": "1" }, 7],
  [429, { "retry-after": "soon", "ratelimit-reset": "2" }, 2],
  [429, { "x-ratelimit-reset": `${NOW / 1000 + 45}` }, 45],
  [429, { "x-ratelimit-reset": `${NOW + 45_000}` }, 45],
  [429, { "x-ratelimit-reset": `${NOW / 1000 - 5}` }, 1],
  [429, { "retry-after": "99999999" }, 86_400],
  [500, { "ratelimit-reset": "2" }, undefined],
  [429, {}, undefined],
])("after %i with %o, waits %s s", (status, headers, seconds) => {
  expect(retryAfterSeconds({ status, header: (name) => headers[name] }, NOW)).toBe(seconds);
});
