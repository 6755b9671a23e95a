import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { createInterface } from "node:readline";

/** Speaks SMTP line by line, for what a client library would not send. */
export class SmtpDialogue {
  private readonly lines: AsyncIterator<string>;

  private constructor(private readonly socket: Socket) {
    this.lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  }

  static async open(port: number): Promise<SmtpDialogue> {
    const dialogue = new SmtpDialogue(connect(port, "127.0.0.1"));
    await dialogue.reply();
    return dialogue;
  }

  static async loggedIn(port: number, key: string): Promise<SmtpDialogue> {
    const dialogue = await SmtpDialogue.open(port);
    await dialogue.say("EHLO app.example");
    await dialogue.logIn(key);
    return dialogue;
  }

  say(command: string): Promise<string> {
    this.socket.write(`${command}\r\n`);
    return this.reply();
  }

  logIn(key: string): Promise<string> {
    return this.say(`AUTH PLAIN ${Buffer.from(`\0app\0${key}`).toString("base64")}`);
  }

  /** Gives the final reply. `data` ends in CRLF and is sent as it is. */
  async sendMessage(from: string, recipients: string[], data: string): Promise<string> {
    for (const command of [`MAIL FROM:<${from}>`, ...recipients.map((to) => `RCPT TO:<${to}>`), "DATA"])
      await this.say(command);
    return this.say(`${data}.`);
  }

  async hangUpAfter(data: string): Promise<void> {
    await once(this.socket.end(data), "close");
  }

  close(): void {
    this.socket.destroy();
  }

  private async reply(): Promise<string> {
    const { value, done } = await this.lines.next();
    if (done) throw new Error("The server closed the connection.");
    return value[3] === "-" ? `${value}\n${await this.reply()}` : value;
  }
}
