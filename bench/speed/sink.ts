import { EventEmitter, once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";

const END_OF_DATA = "\r\n.\r\n";
const GREETING = "250-sink\r\n250-PIPELINING\r\n250-8BITMIME\r\n250 SIZE 0\r\n";
const PATIENCE_MS = 300_000;

/** An SMTP server that counts and discards. It does as little as it can, since it shares the cores with what is measured. */
export class Sink extends EventEmitter<{ email: [recipient: string] }> {
  emails = 0;
  bytes = 0;
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.serve(socket));

  static async start(): Promise<Sink> {
    const sink = new Sink();
    await once(sink.server.listen(0, "127.0.0.1"), "listening");
    return sink;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Resolves at the first email of which this is true. */
  until(condition: (recipient: string) => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`The sink still waits, at ${this.emails} emails.`)), PATIENCE_MS);
      timer.unref();
      const check = (recipient: string): void => {
        if (!condition(recipient)) return;
        clearTimeout(timer);
        this.off("email", check);
        resolve();
      };
      this.on("email", check);
    });
  }

  untilMore(count: number): Promise<void> {
    const total = this.emails + count;
    return this.until(() => this.emails >= total);
  }

  stop(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private serve(socket: Socket): void {
    this.sockets.add(socket.on("error", () => {}).once("close", () => this.sockets.delete(socket)));
    let [unread, recipient, inData] = ["", "", false];
    socket.write("220 sink\r\n");
    socket.on("data", (chunk: Buffer) => {
      unread += chunk.toString("latin1");
      let replies = "";
      for (;;) {
        const separator = inData ? END_OF_DATA : "\r\n";
        const end = unread.indexOf(separator);
        if (end < 0) break;
        const piece = unread.slice(0, end);
        unread = unread.slice(end + separator.length);
        if (inData) {
          inData = false;
          this.bytes += end;
          replies += `250 Ok: queued as ${++this.emails}\r\n`;
          this.emit("email", recipient);
          continue;
        }
        const verb = piece.slice(0, 4).toUpperCase();
        if (verb === "RCPT") recipient = piece.slice(piece.indexOf("<") + 1, piece.indexOf(">"));
        if (verb === "QUIT") return void socket.end(`${replies}221 Bye\r\n`);
        inData = verb === "DATA";
        replies += { EHLO: GREETING, DATA: "354 Go on\r\n" }[verb] ?? "250 Ok\r\n";
      }
      if (inData && unread.length > END_OF_DATA.length) {
        this.bytes += unread.length - END_OF_DATA.length;
        unread = unread.slice(-END_OF_DATA.length);
      }
      if (replies) socket.write(replies);
    });
  }
}
