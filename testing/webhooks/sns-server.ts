import { randomBytes, randomUUID, sign } from "node:crypto";
import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { generate } from "selfsigned";

export const TOPIC_ARN = "arn:aws:sns:eu-west-1:123456789012:mail";
/** Named in messages, and never contacted: POSTROOM_SNS_ENDPOINT sends each fetch to the server below. */
export const SNS_ORIGIN = "https://sns.eu-west-1.amazonaws.com";

const SIGNED = ["Message", "MessageId", "Subject", "SubscribeURL", "Timestamp", "Token", "TopicArn", "Type"];

export interface SnsServer {
  url: string;
  /** The path and query of every request so far. */
  requests: string[];
  /** Assign to answer otherwise than with the certificate. */
  answer?: (response: ServerResponse) => void;
  /** A signed message. Whatever is given replaces the fields of a notification, before signing. */
  envelope(fields: Record<string, string | null>): Record<string, string | null>;
  stop(): Promise<void>;
}

export const newCertificateUrl = (): string =>
  `${SNS_ORIGIN}/SimpleNotificationService-${randomBytes(16).toString("hex")}.pem`;

/** Stands in for SNS on loopback, with a certificate of its own. */
export async function startSnsServer(): Promise<SnsServer> {
  const keys = await generate([{ name: "commonName", value: "sns.example.com" }], { algorithm: "sha256" });
  const certificateUrl = newCertificateUrl();
  const http = createServer((request, response) => {
    sns.requests.push(request.url ?? "");
    if (sns.answer) sns.answer(response);
    else response.end(request.url?.endsWith(".pem") ? keys.cert : "<ConfirmSubscriptionResponse/>");
  });
  await once(http.listen(0, "127.0.0.1"), "listening");

  const sns: SnsServer = {
    url: `http://127.0.0.1:${(http.address() as AddressInfo).port}`,
    requests: [],
    envelope(fields) {
      const message: Record<string, string | null> = {
        Type: "Notification",
        MessageId: randomUUID(),
        TopicArn: TOPIC_ARN,
        Timestamp: new Date().toISOString(),
        SignatureVersion: "1",
        SigningCertURL: certificateUrl,
        ...fields,
      };
      const text = SIGNED.flatMap((name) => (message[name] ? `${name}\n${message[name]}\n` : [])).join("");
      const hash = message.SignatureVersion === "2" ? "sha256" : "sha1";
      return { ...message, Signature: sign(hash, Buffer.from(text), keys.private).toString("base64") };
    },
    stop: () => new Promise((resolve) => http.close(() => resolve()).closeAllConnections()),
  };
  return sns;
}
