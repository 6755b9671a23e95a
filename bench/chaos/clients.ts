import { setTimeout as sleep } from "node:timers/promises";
import { createTransport } from "nodemailer10";
import type { Product } from "@/testing/product";
import type { Receipt } from "./evidence";
import { numberedEmail } from "./numbered-email";

const AT_ONCE = 20;
const RETRY_MS = 100;
/** Longer than work may take to resume, so that a request which hangs shows as a breach. */
const TIMEOUT_MS = 40_000;
/** One email in so many is sent again after its acknowledgement, as by a job that ran twice. */
const REPEAT_EVERY = 9;

/** Sends one numbered email under its key, and gives the id in the acknowledgement. */
type Door = (number: number) => Promise<string>;

class Refused extends Error {}

function httpDoor({ url }: Product, apiKey: string): Door {
  return async (number) => {
    const response = await fetch(`${url}/api/v1/emails`, {
      method: "POST",
      headers: { authorization: `Bearer ${apiKey}`, "idempotency-key": `email-${number}` },
      body: JSON.stringify(numberedEmail(number)),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const body = await response.text();
    if (response.ok) return JSON.parse(body).id;
    throw response.status === 503 ? new Error(body) : new Refused(`HTTP ${response.status} ${body}`);
  };
}

function smtpDoor({ smtpPort }: Product, apiKey: string, closing: AbortSignal): Door {
  const transport = createTransport({
    host: "127.0.0.1",
    port: smtpPort,
    auth: { user: "shop", pass: apiKey },
    pool: true,
    maxConnections: AT_ONCE,
    maxRequeues: 0,
    socketTimeout: TIMEOUT_MS,
  });
  closing.addEventListener("abort", () => transport.close());
  return async (number) => {
    const { response } = await transport
      .sendMail({ ...numberedEmail(number), headers: { "X-Idempotency-Key": `email-${number}` } })
      .catch((error: Error & { responseCode?: number }) => {
        throw (error.responseCode ?? 0) >= 500 ? new Refused(error.message) : error;
      });
    return response?.split(" ").at(-1) ?? "";
  };
}

/** Applications that send until they are acknowledged: even numbers by SMTP, odd ones by HTTP. */
export class Clients {
  readonly receipts: Receipt[] = [];
  /** For each server, its SMTP door and then its HTTP door. */
  private readonly doors: Door[];

  constructor(
    servers: Product[],
    apiKey: string,
    private readonly ending: AbortSignal,
  ) {
    this.doors = servers.flatMap((server) => [smtpDoor(server, apiKey, ending), httpDoor(server, apiKey)]);
  }

  /** Sends the next so many emails. After a failure a client turns to the next server, unless it is `loyal`. */
  async send(count: number, { loyal = false } = {}): Promise<void> {
    const first = this.receipts.length;
    const receipts = Array.from({ length: count }, (_, index) => ({ number: first + index, ids: [], failedTries: 0 }));
    for (const receipt of receipts) this.receipts.push(receipt);
    const waiting = receipts.values();
    const client = async (): Promise<void> => {
      for (const receipt of waiting) await this.insist(receipt, loyal);
    };
    await Promise.all(Array.from({ length: AT_ONCE }, client));
  }

  private async insist(receipt: Receipt, loyal: boolean): Promise<void> {
    const { number, ids } = receipt;
    for (let tries = 0; ids.length < (number % REPEAT_EVERY === 0 ? 2 : 1); tries++) {
      const door = this.doors[(number + (loyal ? 0 : 2 * tries)) % this.doors.length] as Door;
      try {
        ids.push(await door(number));
      } catch (error) {
        // An application would drop an email that is refused for good, so no fault may cause that.
        if (error instanceof Refused) throw new Error(`Email ${number} was refused: ${error.message}`);
        receipt.failedTries++;
        await sleep(RETRY_MS, undefined, { signal: this.ending });
      }
    }
  }
}
