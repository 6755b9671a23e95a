import { createTransport } from "nodemailer10";
import type { Product } from "@/testing/product";
import { type SmtpSink, startSmtpSink } from "@/testing/smtp-sink";
import { test as base, expect } from "./fixtures";

/** An application that sends through the product. Each call gives the email's id. */
export class Sender {
  constructor(
    private readonly product: Product,
    readonly key: string,
  ) {}

  async api(fields: Record<string, unknown> = {}): Promise<string> {
    const response = await fetch(`${this.product.url}/api/v1/emails`, {
      method: "POST",
      headers: { authorization: `Bearer ${this.key}`, "content-type": "application/json" },
      body: JSON.stringify({
        from: "app@example.com",
        to: "reader@example.org",
        subject: "Hello",
        text: "Hello there",
        ...fields,
      }),
    });
    const answer = await response.json();
    expect(answer).toEqual({ id: expect.any(String) });
    return answer.id;
  }

  async smtp(message: Record<string, unknown>): Promise<string> {
    const transport = createTransport({
      host: "127.0.0.1",
      port: this.product.smtpPort,
      auth: { user: "app", pass: this.key },
    });
    const { response } = await transport.sendMail({ from: "app@example.com", to: "reader@example.org", ...message });
    return response.split(" ").at(-1) as string;
  }
}

/** The sink answers by how an address begins, until a test puts the address in `mended`. */
const refusals = { gone: "550 5.1.1 No such user", full: "552 5.2.2 Mailbox full", busy: "450 4.2.0 Try again later" };
export const mended = new Set<string>();

function answerFor(address: string): string | undefined {
  return mended.has(address) ? undefined : Object.entries(refusals).find(([start]) => address.startsWith(start))?.[1];
}

/** Like the `test` of `fixtures.ts`, with a product that delivers to `sink`. */
export const test = base.extend<object, { sink: SmtpSink; send: Sender }>({
  sink: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const sink = await startSmtpSink({ onRecipient: answerFor });
      await use(sink);
      await sink.stop();
    },
    { scope: "worker" },
  ],
  productOptions: [({ sink }, use) => use({ env: { POSTROOM_MAILER: sink.dsn } }), { scope: "worker" }],
  send: [
    async ({ product }, use) => use(new Sender(product, await product.cli("keys", "create"))),
    { scope: "worker" },
  ],
});

export function copiesFor(sink: SmtpSink, address: string): number {
  return sink.messages.filter(({ recipients }) => recipients.includes(address)).length;
}
