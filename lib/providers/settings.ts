import { createPrivateKey, X509Certificate } from "node:crypto";
import { z } from "zod";

// No message here quotes the value at fault, since it may be a secret.
const MIN_DKIM_KEY_BITS = 1024;

function token(): z.ZodString {
  return z
    .string("is missing")
    .min(1, "is missing")
    .max(4096, "is longer than 4,096 characters")
    .regex(/^[\x21-\x7e]*$/, "may hold no spaces and only ASCII characters");
}

function hostName(): z.ZodString {
  return z.string("is missing").regex(/^[\w-]{1,63}(\.[\w-]{1,63})*\.?$/, "must be a host name in ASCII");
}

function wholeNumber(max: number): z.ZodNumber {
  const rule = `must be a whole number from 1 to ${max.toLocaleString("en")}`;
  return z.number(rule).int(rule).min(1, rule).max(max, rule);
}

function seconds(): z.ZodNumber {
  const rule = "must be a number of seconds, above 0 and at most 3,600";
  return z.number(rule).positive(rule).max(3600, rule);
}

function isCertificate(pem: string): boolean {
  try {
    return new X509Certificate(pem).raw.length > 0;
  } catch {
    return false;
  }
}

function isSigningKey(pem: string): boolean {
  try {
    const key = createPrivateKey(pem);
    return key.asymmetricKeyType === "rsa" && (key.asymmetricKeyDetails?.modulusLength ?? 0) >= MIN_DKIM_KEY_BITS;
  } catch {
    return false;
  }
}

function isBaseUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const url = new URL(text);
  return /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.search && !url.hash;
}

const flag = z.boolean("must be true or false");

/** Connects only to public addresses, whatever its host name resolves to later. */
const publicOnly = z.literal(true).optional();

const smtp = z.strictObject({
  provider: z.literal("smtp"),
  host: z.union([hostName(), z.ipv6()], "must be a host name in ASCII or an IP address"),
  port: wholeNumber(65_535),
  /** `auto`: STARTTLS when offered. `required`: STARTTLS or nothing. `implicit`: TLS from the first byte. */
  tls: z.enum(["auto", "required", "implicit", "off"]).default("auto"),
  publicOnly,
  verifyTls: flag.default(true),
  /** PEM certificates to trust in place of the public authorities. */
  ca: z.string().refine(isCertificate, "must hold a certificate in PEM form").optional(),
  username: z.string().min(1, "is missing").optional(),
  password: z.string().optional(),
  ehloName: z.union([hostName(), z.string().regex(/^\[[\w.:]+\]$/)], "must be a host name in ASCII").optional(),
  maxConnections: wholeNumber(1000).default(30),
  /** Reconnect after this many messages. */
  maxMessagesPerConnection: wholeNumber(1_000_000).optional(),
  connectTimeoutSeconds: seconds().default(30),
  timeoutSeconds: seconds().default(60),
  /** For the answer to the final dot. RFC 5321 asks for ten minutes. */
  dataTimeoutSeconds: seconds().default(600),
  idleTimeoutSeconds: seconds().default(30),
  dkim: z
    .strictObject({
      domain: hostName(),
      selector: hostName(),
      privateKey: z
        .string("is missing")
        .refine(isSigningKey, "must hold an unencrypted RSA private key of at least 1,024 bits, in PEM form"),
    })
    .optional(),
});

const api = {
  publicOnly,
  /** Replaces the provider's address. */
  endpoint: z.string().refine(isBaseUrl, "must be an http or https URL with no login and no query").optional(),
  timeoutSeconds: seconds().default(120),
};

const usOrEu = z.enum(["us", "eu"], "must be us or eu").default("us");

export const mailerSettingsSchema = z.discriminatedUnion("provider", [
  z.strictObject({ provider: z.literal("capture") }),
  smtp.refine((settings) => !settings.password || settings.username, { path: ["username"], error: "is missing" }),
  z.strictObject({
    provider: z.literal("ses"),
    accessKeyId: token(),
    secretAccessKey: token(),
    sessionToken: token().optional(),
    region: z.string().regex(/^[a-z]{2,4}(-[a-z]+)+-\d+$/, "must be an AWS region, such as us-east-1"),
    configurationSet: token().optional(),
    ...api,
  }),
  z.strictObject({ provider: z.literal("sendgrid"), apiKey: token(), region: usOrEu, ...api }),
  z.strictObject({ provider: z.literal("postmark"), serverToken: token(), messageStream: token().optional(), ...api }),
  z.strictObject({ provider: z.literal("mailgun"), apiKey: token(), domain: hostName(), region: usOrEu, ...api }),
  z.strictObject({ provider: z.literal("resend"), apiKey: token(), ...api }),
]);

/** Everything a mailer needs, secrets included. Plain JSON, and it names no file. */
export type MailerSettings = z.output<typeof mailerSettingsSchema>;
export type SettingsOf<Provider extends MailerSettings["provider"]> = Extract<MailerSettings, { provider: Provider }>;
