import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { generate } from "selfsigned";
import { SMTPServer, type SMTPServerOptions, type SMTPServerSession } from "smtp-server";

export interface SinkMessage {
  from: string;
  recipients: string[];
  raw: Buffer;
  /** Of MAIL FROM, such as `{ BODY: "8BITMIME" }`. */
  parameters: Record<string, string | true>;
  ehloName: string;
  secure: boolean;
  user: string | null;
}

/**
 * A reply such as "550 5.1.1 No such user", "stall" (never answer), "drop" (close the connection), or nothing to
 * accept. After DATA, a stalled or dropped message is still kept: that is what makes its outcome unclear.
 */
export type SinkAnswer = string | undefined;
type Script<Subject> = SinkAnswer | ((subject: Subject) => SinkAnswer | Promise<SinkAnswer>);

export interface SinkBehaviour {
  onConnect?: Script<void>;
  onSender?: Script<string>;
  onRecipient?: Script<string>;
  onData?: Script<SinkMessage>;
  /** Demands this login. */
  auth?: { user: string; password: string };
}

export interface SinkOptions extends SinkBehaviour {
  /** To come back on the port of a stopped sink. */
  port?: number;
  tls?: "starttls" | "implicit";
  /** Passed to smtp-server: `size`, `hideSMTPUTF8`, `maxClients` and so on. */
  server?: SMTPServerOptions;
}

export interface SmtpSink {
  port: number;
  /** With the login, if any. With TLS it skips verification; trust `certificate` to verify. */
  dsn: string;
  certificate: string | undefined;
  messages: SinkMessage[];
  /** Assign to its fields at any time. */
  behaviour: SinkBehaviour;
  connections: { readonly open: number; total: number; peak: number };
  waitFor(count: number, timeoutMs?: number): Promise<SinkMessage[]>;
  dropConnections(): void;
  stop(): Promise<void>;
}

function createCertificate(): Promise<{ private: string; cert: string }> {
  return generate([{ name: "commonName", value: "Test sink" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }],
  });
}

/** A real SMTP server on loopback that keeps what it is sent. */
export async function startSmtpSink({ port = 0, tls, server: extra, ...rest }: SinkOptions = {}): Promise<SmtpSink> {
  const behaviour: SinkBehaviour = rest;
  const messages: SinkMessage[] = [];
  const keys = tls && (await createCertificate());

  async function ask<Subject>(script: Script<Subject>, subject: Subject): Promise<SinkAnswer> {
    return typeof script === "function" ? script(subject) : script;
  }

  function dropConnections(id?: string): void {
    for (const connection of server.connections) if (!id || connection.id === id) connection._socket.destroy();
  }

  function answer(reply: SinkAnswer, session: SMTPServerSession, done: (error: Error | null, text?: string) => void) {
    if (reply === "stall") return;
    if (reply === "drop") return dropConnections(session.id);
    if (reply === undefined || reply.startsWith("2")) return done(null, reply?.slice(4));
    done(Object.assign(new Error(reply.slice(4)), { responseCode: Number(reply.slice(0, 3)) }));
  }

  const server: SMTPServer = new SMTPServer({
    secure: tls === "implicit",
    ...(keys ? { key: keys.private, cert: keys.cert } : { disabledCommands: ["STARTTLS"] }),
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    hideENHANCEDSTATUSCODES: true,
    closeTimeout: 1,
    onConnect(session, done) {
      connections.total++;
      connections.peak = Math.max(connections.peak, connections.open);
      ask(behaviour.onConnect, undefined).then((reply) => answer(reply, session, done));
    },
    onAuth(login, session, done) {
      const { auth } = behaviour;
      const knows = (password: string) =>
        login.method === "CRAM-MD5" ? login.validatePassword(password) : login.password === password;
      if (auth && (login.username !== auth.user || !knows(auth.password))) {
        return answer("535 5.7.8 Authentication failed", session, (error) => done(error));
      }
      done(null, { user: login.username });
    },
    onMailFrom({ address }, session, done) {
      const script = behaviour.auth && !session.user ? "530 5.7.0 Authentication required" : behaviour.onSender;
      ask(script, address).then((reply) => answer(reply, session, done));
    },
    onRcptTo({ address }, session, done) {
      ask(behaviour.onRecipient, address).then((reply) => answer(reply, session, done));
    },
    onData(stream, session, done) {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk) => chunks.push(chunk));
      stream.on("end", async () => {
        const sender = session.envelope.mailFrom || undefined;
        const message = {
          from: sender?.address ?? "",
          recipients: session.envelope.rcptTo.map(({ address }) => address),
          raw: Buffer.concat(chunks),
          parameters: sender?.args || {},
          ehloName: session.hostNameAppearsAs,
          secure: session.secure,
          user: session.user || null,
        };
        const reply = await ask(behaviour.onData, message);
        if (!/^[45]/.test(reply ?? "")) messages.push(message);
        answer(reply ?? `250 Ok: queued as SINK${messages.length}`, session, done);
      });
    },
    ...extra,
  });
  const connections = {
    get open() {
      return server.connections.size;
    },
    total: 0,
    peak: 0,
  };
  // Clients that hang up or distrust the certificate are part of the tests.
  server.on("error", () => {});
  await new Promise<void>((resolve, reject) => server.listen(port, "127.0.0.1", resolve).once("error", reject));

  const bound = (server.server.address() as AddressInfo).port;
  const login = rest.auth ? `${encodeURIComponent(rest.auth.user)}:${encodeURIComponent(rest.auth.password)}@` : "";
  return {
    port: bound,
    dsn: `${tls === "implicit" ? "smtps" : "smtp"}://${login}127.0.0.1:${bound}${tls ? "?verify_peer=false" : ""}`,
    certificate: keys?.cert,
    messages,
    behaviour,
    connections,
    async waitFor(count, timeoutMs = 15_000) {
      const deadline = Date.now() + timeoutMs;
      while (messages.length < count) {
        if (Date.now() > deadline) throw new Error(`The sink has ${messages.length} of ${count} messages.`);
        await sleep(5);
      }
      return messages;
    },
    dropConnections: () => dropConnections(),
    stop() {
      dropConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
