import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MEANINGS, webhookPayload } from "@/testing/webhooks/payloads";
import { asReceived } from "@/testing/webhooks/senders";
import { webhookAdapters } from "./adapters";
import { boundedPayload } from "./bounds";
import { webhookProviders } from "./providers";

const ENVELOPES = {
  ses: (payload) => ({
    Type: "Notification",
    Message: typeof payload === "string" ? payload : JSON.stringify(payload),
  }),
  sendgrid: (payload) => [payload].flat(),
  mailgun: (payload) => ({ "event-data": payload }),
};

function convert(provider, payload, headers = {}) {
  const body = JSON.stringify(ENVELOPES[provider]?.(payload) ?? payload);
  return webhookAdapters[provider].convert(asReceived({ body, headers }));
}

describe.each(webhookProviders)("%s", (provider) => {
  const cases = JSON.parse(readFileSync(new URL(`../${provider}/event-cases.json`, import.meta.url), "utf8"));

  // In a case, null stands for a field that must be absent.
  it.each(cases)("$name", ({ payload, expected }) => {
    const events = JSON.stringify(convert(provider, payload), (_key, value) => value ?? null);
    const absent = { recipient: null };
    expect(JSON.parse(events).map((event) => ({ ...absent, ...event }))).toMatchObject(expected);
  });

  it.each(MEANINGS)("reads the test senders' %s", (meaning) => {
    const happening = {
      meaning,
      recipient: "a@example.org",
      emailId: "e",
      providerMessageId: "m",
      occurredAt: new Date(5000),
    };
    expect(convert(provider, webhookPayload(provider, happening))).toMatchObject([happening]);
  });

  it("never throws, whatever a field holds", () => {
    const swapped = (value, key, odd) => JSON.parse(JSON.stringify(value), (name, item) => (name === key ? odd : item));
    const property = fc.property(fc.constantFrom(...cases), fc.nat(), fc.jsonValue(), ({ payload }, place, odd) => {
      const keys = ["", ...(JSON.stringify(payload).match(/[\w-]+(?=":)/g) ?? [])];
      const events = convert(provider, swapped(payload, keys[place % keys.length], odd));
      expect(events.map(({ meaning }) => typeof meaning)).toEqual(events.map(() => "string"));
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });
});

describe("Postmark's event id", () => {
  const bounce = (id) => `{"RecordType": "Bounce", "Type": "HardBounce", "ID": ${id}}`;
  const read = (body, headers) => webhookAdapters.postmark.convert(asReceived({ body, headers }))[0];

  it("keeps every digit of a long ID", () => {
    expect(read(bounce("9007199254740993")).id).not.toBe(read(bounce("9007199254740992")).id);
    expect(read(bounce("9007199254740993")).payload.ID).toBe("9007199254740993");
  });

  it("is the trace header when there is one", () => {
    expect(read(bounce(1), { "x-pm-webhook-trace-id": "trace" }).id).toBe("trace");
  });
});

it("cuts a payload's long strings, deep nesting and size", () => {
  expect(boundedPayload({ text: "x".repeat(20_000), n: 1 })).toEqual({ text: `${"x".repeat(16_000)}…`, n: 1 });
  const deep = JSON.parse("[".repeat(100_000) + "]".repeat(100_000));
  expect(JSON.stringify(boundedPayload(deep))).toBe(`${"[".repeat(20)}"…"${"]".repeat(20)}`);
  expect(boundedPayload(Array(100_000).fill(1)).truncated).toHaveLength(100_000);
});
