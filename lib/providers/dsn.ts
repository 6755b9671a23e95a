import { hostAndPort } from "./describe-mailer";
import { DsnOptions } from "./dsn-options";
import { type DsnParts, refuseDsn, splitDsn, splitFailover } from "./dsn-syntax";
import { type MailerSettings, mailerSettingsSchema } from "./settings";

type Draft = Record<string, unknown>;
type SchemeReader = (dsn: DsnParts, options: DsnOptions) => Draft;

/** Symfony's default, so that a DSN copied from an application keeps its meaning. */
const DEFAULT_SES_REGION = "eu-west-1";

function tlsMode({ scheme, port }: DsnParts, options: DsnOptions): string {
  const [required, automatic] = [options.flag("require_tls"), options.flag("auto_tls")];
  if (scheme.endsWith("smtps") || port === 465) return "implicit";
  if (required) return "required";
  return automatic === false ? "off" : "auto";
}

function smtp(dsn: DsnParts, options: DsnOptions): Draft {
  const dkim = {
    domain: options.text("dkim_domain"),
    selector: options.text("dkim_selector"),
    privateKey: options.file("dkim_key_file"),
  };
  return {
    provider: "smtp",
    host: dsn.host,
    port: dsn.port ?? (dsn.scheme.endsWith("smtps") ? 465 : 25),
    tls: tlsMode(dsn, options),
    verifyTls: options.flag("verify_peer"),
    ca: options.file("ca_file"),
    username: dsn.user,
    password: dsn.password,
    ehloName: options.text("local_domain"),
    maxConnections: options.number("max_connections"),
    maxMessagesPerConnection: options.number("restart_threshold"),
    connectTimeoutSeconds: options.number("connect_timeout"),
    timeoutSeconds: options.number("timeout"),
    dataTimeoutSeconds: options.number("data_timeout"),
    idleTimeoutSeconds: options.number("idle_timeout"),
    dkim: Object.values(dkim).some((value) => value !== undefined) ? dkim : undefined,
  };
}

/** `<provider>+smtp://`: SMTP to that provider's own relay. */
function relay(locate: (dsn: DsnParts, options: DsnOptions) => Partial<DsnParts>): SchemeReader {
  return (dsn, options) => {
    if (!dsn.user) throw refuseDsn("has no key or user name before @default.");
    const located = { ...dsn, ...locate(dsn, options) };
    const host = dsn.host === "default" ? located.host : dsn.host;
    return smtp({ ...located, host, port: dsn.port ?? (dsn.scheme.endsWith("smtps") ? 465 : 587) }, options);
  };
}

function api(provider: string, read: SchemeReader): SchemeReader {
  return (dsn, options) => {
    if (dsn.host === "") throw refuseDsn("must have default as its host, as in resend+api://KEY@default.");
    const ownHost = dsn.host === "default" ? undefined : `https://${hostAndPort({ ...dsn, port: dsn.port ?? 443 })}`;
    const endpoint = options.text("endpoint") ?? ownHost;
    return { provider, ...read(dsn, options), endpoint, timeoutSeconds: options.number("timeout") };
  };
}

function onlyKey({ user, password }: DsnParts): string | undefined {
  if (password !== undefined) throw refuseDsn("must have the key alone before its @, with no user name or password.");
  return user;
}

function isEuropean(options: DsnOptions): boolean {
  const region = options.text("region") ?? "us";
  if (region !== "us" && region !== "eu") throw refuseDsn("is not valid: region must be us or eu.");
  return region === "eu";
}

const SCHEMES: Record<string, SchemeReader> = {
  capture: () => ({ provider: "capture" }),
  smtp,
  smtps: smtp,
  "ses+api": api("ses", (dsn, options) => ({
    accessKeyId: dsn.user,
    secretAccessKey: dsn.password,
    sessionToken: options.text("session_token"),
    region: options.text("region") ?? DEFAULT_SES_REGION,
    configurationSet: options.text("configuration_set"),
  })),
  "sendgrid+api": api("sendgrid", (dsn, options) => ({ apiKey: onlyKey(dsn), region: options.text("region") })),
  "postmark+api": api("postmark", (dsn, options) => ({
    serverToken: onlyKey(dsn),
    messageStream: options.text("message_stream"),
  })),
  "mailgun+api": api("mailgun", (dsn, options) => ({
    apiKey: dsn.user,
    domain: dsn.password,
    region: options.text("region"),
  })),
  "resend+api": api("resend", (dsn) => ({ apiKey: onlyKey(dsn) })),
  "ses+smtp": relay((_, options) => ({
    host: `email-smtp.${options.text("region") ?? DEFAULT_SES_REGION}.amazonaws.com`,
  })),
  "sendgrid+smtp": relay((dsn, options) => ({
    host: isEuropean(options) ? "smtp.eu.sendgrid.net" : "smtp.sendgrid.net",
    user: "apikey",
    password: dsn.password ?? dsn.user,
  })),
  "postmark+smtp": relay((dsn) => ({ host: "smtp.postmarkapp.com", password: dsn.password ?? dsn.user })),
  "mailgun+smtp": relay((_, options) => ({ host: isEuropean(options) ? "smtp.eu.mailgun.org" : "smtp.mailgun.org" })),
  "resend+smtp": relay((dsn) => ({ host: "smtp.resend.com", user: "resend", password: dsn.password ?? dsn.user })),
};

/** Symfony's other spellings of a scheme. */
function canonicalScheme(scheme: string): string {
  return scheme === "null" ? "capture" : scheme.replace(/\+https$/, "+api").replace(/\+smtps$/, "+smtp");
}

/** What a DSN calls a setting, where the two differ. */
const DSN_NAMES: Record<string, string> = {
  accessKeyId: "the access key before the colon",
  secretAccessKey: "the secret key after the colon",
  apiKey: "the key before the @",
  serverToken: "the token before the @",
  domain: "the domain in KEY:DOMAIN@default",
  username: "the user name",
  host: "the host",
  port: "the port",
  ca: "ca_file",
  ehloName: "local_domain",
  maxMessagesPerConnection: "restart_threshold",
  "dkim.privateKey": "dkim_key_file",
};

function dsnName(setting: string): string {
  const option = setting.replace(/Seconds$/, "").replace(/\.|(?=[A-Z])/g, "_");
  return DSN_NAMES[setting] ?? option.toLowerCase();
}

function parseOne(text: string, allowFiles: boolean): MailerSettings {
  const dsn = splitDsn(text);
  const scheme = canonicalScheme(dsn.scheme);
  const read = Object.hasOwn(SCHEMES, scheme) ? SCHEMES[scheme] : undefined;
  if (!read) throw refuseDsn(`has the unknown scheme ${dsn.scheme}. Use one of ${Object.keys(SCHEMES).join(", ")}.`);
  const options = new DsnOptions(dsn.options, allowFiles);
  const draft = Object.entries(read(dsn, options)).filter(([, value]) => value !== undefined);
  options.refuseUnknown();
  const result = mailerSettingsSchema.safeParse(Object.fromEntries(draft));
  if (result.success) return result.data;
  const faults = result.error.issues.map((issue) => `${dsnName(issue.path.join("."))} ${issue.message}`);
  throw refuseDsn(`is not valid: ${faults.join("; ")}.`);
}

/**
 * One mailer, or those of `failover(A B)` in order. `ca_file` and `dkim_key_file` are read here, so a DSN that does
 * not come from the server's operator must be parsed with `allowFiles: false`.
 */
export function parseMailerDsn(dsn: string, { allowFiles = true } = {}): MailerSettings[] {
  return splitFailover(dsn).map((member) => parseOne(member, allowFiles));
}
