import { setImmediate as nextTurn } from "node:timers/promises";
import { type SinkAnswer, type SmtpSink, startSmtpSink } from "@/testing/smtp-sink";
import type { Arrival, Attempt, Blow } from "./evidence";
import { isIntact, numberOf } from "./numbered-email";

export type Stage = "greeting" | "sender" | "recipient" | "data";

/** The mail server that the workers send to. It has a port for each, and so knows whose connections are whose. */
export class Upstream {
  readonly arrivals: Arrival[] = [];
  readonly attempts: Attempt[] = [];
  readonly blows: Blow[] = [];
  readonly sinks: SmtpSink[] = [];
  private readonly misdeeds: Record<Stage, string[]> = { greeting: [], sender: [], recipient: [], data: [] };
  private awaited: { count: number; resolve(worker: number): void } | undefined;

  /** Gives the DSN for one more worker. */
  async listen(timeoutSeconds: number): Promise<string> {
    const worker = this.sinks.length;
    const sink = await startSmtpSink({
      onConnect: () => this.misdeeds.greeting.pop(),
      onSender: () => this.misdeeds.sender.pop(),
      onRecipient: (address) => {
        this.attempts.push({ number: numberOf(address), worker, at: Date.now() });
        return this.misdeeds.recipient.pop();
      },
      onData: ({ recipients, raw }) => this.receive(worker, numberOf(recipients[0]), raw),
    });
    this.sinks.push(sink);
    const timeouts = ["connect_timeout", "timeout", "data_timeout"].map((name) => `${name}=${timeoutSeconds}`);
    return `${sink.dsn}?${timeouts.join("&")}`;
  }

  /** Gives this answer, which may be "stall" or "drop", the next few times that any connection reaches the stage. */
  misbehave(stage: Stage, answer: string, times: number): void {
    this.misdeeds[stage].push(...Array<string>(times).fill(answer));
  }

  /** Resolves with the worker that brings the last of so many more messages, before that one is answered. */
  nextArrivals(count: number): Promise<number> {
    return new Promise((resolve) => {
      this.awaited = { count: this.arrivals.length + count, resolve };
    });
  }

  /** To be called in the same tick as the blow itself. */
  noteBlow(kind: Blow["kind"], worker: number): void {
    this.blows.push({ kind, worker, at: Date.now(), connections: this.sinks[worker]?.connections.open ?? 0 });
  }

  cutConnections(): void {
    for (const [worker, sink] of this.sinks.entries()) {
      this.noteBlow("cut", worker);
      sink.dropConnections();
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.sinks.map((sink) => sink.stop()));
  }

  private async receive(worker: number, number: number, raw: Buffer): Promise<SinkAnswer> {
    const answer = this.misdeeds.data.pop();
    if (answer?.startsWith("4")) return answer;
    this.arrivals.push({ number, intact: isIntact(number, raw), answered: answer === undefined });
    if (this.arrivals.length === this.awaited?.count) {
      this.awaited.resolve(worker);
      await nextTurn();
    }
    return answer;
  }
}
