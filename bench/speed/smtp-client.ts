import { connect } from "node:net";
import { SmtpConnection } from "@/lib/providers/smtp/connection";

export interface SmtpTarget {
  port: number;
  password?: string;
}

export interface WireEmail {
  from: string;
  to: string;
  /** Ends in CRLF, and has no line that starts with a dot. */
  raw: Buffer;
}

const TIMEOUT_SECONDS = 300;
const FINAL_DOT = Buffer.from(".\r\n");

/** One kept-open connection that waits for each reply, as applications' mail libraries do. */
export class SmtpClient {
  private constructor(private readonly connection: SmtpConnection) {}

  static async open({ port, password }: SmtpTarget): Promise<SmtpClient> {
    const client = new SmtpClient(new SmtpConnection(connect(port, "127.0.0.1")));
    await client.say("");
    await client.say("EHLO bench.example\r\n");
    if (password) await client.say(`AUTH PLAIN ${btoa(`\0app\0${password}`)}\r\n`);
    return client;
  }

  async send({ from, to, raw }: WireEmail): Promise<void> {
    await this.say(`MAIL FROM:<${from}>\r\n`);
    await this.say(`RCPT TO:<${to}>\r\n`);
    await this.say("DATA\r\n");
    await this.say(Buffer.concat([raw, FINAL_DOT]));
  }

  close(): void {
    this.connection.quit();
  }

  private async say(data: string | Buffer): Promise<void> {
    this.connection.write(data);
    const reply = await this.connection.read(TIMEOUT_SECONDS);
    if (reply.code >= 400) throw new Error(`The server answered ${reply.text}`);
  }
}
