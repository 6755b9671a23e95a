import { AssertionError } from "node:assert";
import { randomUUID } from "node:crypto";
import type { RequestOptions, SendResult } from "../api/send.js";
import type { Outgoing } from "../mail/outgoing.js";
import { renderBody } from "../mail/render.js";
import { Postroom, type PostroomOptions } from "../postroom.js";
import { SentEmail } from "./sent-email.js";

/** A mailable's or notification's class, its logged name, or a template's key. */
export type EmailKind<Origin> = string | (abstract new (...args: never[]) => Origin);

export type EmailTest<Origin> = (email: SentEmail<Origin>) => boolean;

const refuse = async (): Promise<Response> =>
  Response.json(
    { name: "fake", message: "FakePostroom only sends. Give it a `fetch` that answers this call." },
    { status: 501 },
  );

const nameOf = (kind: EmailKind<unknown>): string => (typeof kind === "string" ? kind : kind.name);

function describe({ name, template, envelope }: SentEmail): string {
  const recipients = [...envelope.to, ...envelope.cc, ...envelope.bcc].map(({ address }) => address);
  return `${name ?? template?.key ?? "An email"} to ${recipients.join(", ")}`;
}

/** Stands in for `Postroom` in tests. It renders local content, reads no attachment, and sends nothing. */
export class FakePostroom extends Postroom {
  private readonly outbox: SentEmail[] = [];

  constructor(options: PostroomOptions = {}) {
    super({ ...options, key: "fake", url: "http://postroom.invalid", retries: 0, fetch: options.fetch ?? refuse });
  }

  /** Oldest first. */
  sent<Origin = object>(kind?: EmailKind<Origin>, test: EmailTest<Origin> = () => true): SentEmail<Origin>[] {
    const isOfKind = (email: SentEmail): boolean => {
      if (typeof kind === "string") return email.name === kind || email.hasTemplate(kind);
      return kind === undefined || email.origin instanceof kind;
    };
    return (this.outbox.filter(isOfKind) as SentEmail<Origin>[]).filter((email) => test(email));
  }

  /** At least one that passes the test, or exactly that many. */
  assertSent<Origin>(kind: EmailKind<Origin>, expected?: EmailTest<Origin> | number): void {
    if (typeof expected === "number") {
      const count = this.sent(kind).length;
      this.check(count === expected, `Expected ${expected} of ${nameOf(kind)}, not ${count}.`);
    } else {
      this.check(this.sent(kind, expected).length > 0, `Expected ${expected ? "a matching " : ""}${nameOf(kind)}.`);
    }
  }

  assertNotSent<Origin>(kind: EmailKind<Origin>, test?: EmailTest<Origin>): void {
    this.check(this.sent(kind, test).length === 0, `Expected no ${test ? "matching " : ""}${nameOf(kind)}.`);
  }

  assertNothingSent(): void {
    this.check(this.outbox.length === 0, "Expected no email.");
  }

  clear(): void {
    this.outbox.length = 0;
  }

  protected override async deliver(emails: Outgoing[], { idempotencyKey }: RequestOptions): Promise<SendResult[]> {
    const made: SentEmail[] = [];
    for (const email of emails) {
      const body = email.content.kind === "local" ? await renderBody(email.content, this.settings.views) : undefined;
      made.push(new SentEmail(randomUUID(), email, body, idempotencyKey));
    }
    const earlier = this.outbox.filter(
      (sent) => idempotencyKey !== undefined && sent.idempotencyKey === idempotencyKey,
    );
    if (earlier.length === 0) this.outbox.push(...made);
    return (earlier.length > 0 ? earlier : made).map(({ id }) => ({ id, usedFallback: false }));
  }

  private check(holds: boolean, expectation: string): void {
    if (holds) return;
    const sent =
      this.outbox.length > 0
        ? `Sent:\n${this.outbox.map((email) => `  ${describe(email)}`).join("\n")}`
        : "Nothing was sent.";
    throw new AssertionError({ message: `${expectation} ${sent}` });
  }
}
