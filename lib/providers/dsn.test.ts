import fc from "fast-check";
import { expect, it } from "vitest";
import { fuzzing } from "@/testing/fuzz";
import { describeMailer } from "./describe-mailer";
import { parseMailerDsn } from "./dsn";
import { mailerSettingsSchema } from "./settings";

it.each([
  ["capture://", { provider: "capture" }, "Capture"],
  [" null://null\n", { provider: "capture" }, "Capture"],
  [
    "smtp://Mail.example.com",
    { port: 25, tls: "auto", verifyTls: true, maxConnections: 30 },
    "SMTP mail.example.com:25",
  ],
  ["smtps://me%40example.com:a%3A+b@[::1]", { username: "me@example.com", password: "a:+b" }, "SMTP [::1]:465"],
  ["smtp://me@example.com:a:b@example.com:465/", { password: "a:b", tls: "implicit" }, "SMTP example.com:465"],
  [
    "smtp://relay:587?require_tls=true&verify_peer=0&local_domain=app.example&max_connections=5&data_timeout=90",
    { tls: "required", verifyTls: false, ehloName: "app.example", maxConnections: 5, dataTimeoutSeconds: 90 },
    "SMTP relay:587",
  ],
  ["smtp://relay?auto_tls=false", { tls: "off" }, "SMTP relay:25"],
  ["ses+api://AKIA:a/b+c@default", { accessKeyId: "AKIA", secretAccessKey: "a/b+c" }, "Amazon SES (eu-west-1)"],
  [
    "ses+https://AKIA:s@default?region=us-east-2&session_token=a+b%3D&configuration_set=events",
    { sessionToken: "a+b=", configurationSet: "events" },
    "Amazon SES (us-east-2)",
  ],
  ["sendgrid+api://SG.a.B@default?region=eu", { apiKey: "SG.a.B" }, "SendGrid (eu)"],
  ["postmark+api://T@default?message_stream=broadcast", { serverToken: "T" }, "Postmark (broadcast)"],
  ["mailgun+api://K:mg.example.com@default", { apiKey: "K", region: "us" }, "Mailgun (mg.example.com)"],
  [
    "resend+api://K@default?endpoint=http://127.0.0.1:9/v1",
    { endpoint: "http://127.0.0.1:9/v1" },
    "Resend (at 127.0.0.1:9)",
  ],
  ["resend+api://K@api.example.com", { endpoint: "https://api.example.com:443" }, "Resend (at api.example.com)"],
  ["ses+smtp://U:P@default?region=us-east-1", { username: "U" }, "SMTP email-smtp.us-east-1.amazonaws.com:587"],
  ["sendgrid+smtp://K@default", { username: "apikey", password: "K" }, "SMTP smtp.sendgrid.net:587"],
  ["postmark+smtp://T@default", { username: "T", password: "T" }, "SMTP smtp.postmarkapp.com:587"],
  ["mailgun+smtps://U:P@default?region=eu", { tls: "implicit" }, "SMTP smtp.eu.mailgun.org:465"],
  ["resend+smtp://resend:K@default", { username: "resend", password: "K" }, "SMTP smtp.resend.com:587"],
])("reads %s", (dsn, expected, label) => {
  const mailers = parseMailerDsn(dsn);
  expect(mailers).toMatchObject([expected]);
  expect(describeMailer(mailers[0])).toBe(label);
  expect(mailerSettingsSchema.parse(JSON.parse(JSON.stringify(mailers[0])))).toEqual(mailers[0]);
});

it("keeps the order of a failover", () => {
  const mailers = parseMailerDsn("failover( resend+api://K@default\n smtp://u:p(1)@relay capture:// )");
  expect(mailers.map(({ provider }) => provider)).toEqual(["resend", "smtp", "capture"]);
});

it("reads any percent-encoded password", () => {
  const property = fc.property(fc.string({ unit: "grapheme", minLength: 1 }), (password) => {
    expect(parseMailerDsn(`failover(smtp://u:${encodeURIComponent(password)}@relay)`)[0].password).toBe(password);
  });
  fc.assert(property, fuzzing(1, 100));
});

it("reads any text into settings that can be stored and described, or refuses it without quoting the password", () => {
  const oneOf = (text) => fc.constantFrom(...text.split("|"));
  const noise = fc.oneof(
    oneOf("@|:|/|?|#|%|%00|%ff|&|=|[|]|(|)| |\n|://|.|-|\\|xn--|__proto__"),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const names = "region|endpoint|timeout|max_connections|verify_peer|local_domain|ca_file|dkim_domain|constructor";
  const values = "eu|us-east-1|1|0|-1|1e999|NaN|0x10|true||http://127.0.0.1:9|http://[|example.com";
  const option = fc.tuple(oneOf(names), oneOf(values)).map((pair) => pair.join("="));
  const whole = fc.tuple(
    oneOf("smtp|SMTPS|ses+api|ses+smtp|resend+api|mailgun+https|postmark+smtps|sendgrid+smtp|null|constructor"),
    oneOf("://|://S3CR_3T@|://user:S3CR_3T@"),
    oneOf("default|default|relay.example|127.0.0.1|[::1]|[:]|1.2.3.4.5|"),
    oneOf("||:25|:465|:0|:65536"),
    fc.array(option, { maxLength: 2 }).map((options) => `?${options.join("&")}`),
  );
  const damaged = fc.tuple(whole, fc.array(fc.tuple(fc.nat(5), noise), { maxLength: 2 })).map(([parts, edits]) => {
    return edits.reduce((all, [at, text]) => all.toSpliced(at, 0, text), parts).join("");
  });
  const failover = fc.array(damaged, { maxLength: 2 }).map((members) => `failover(${members.join(" ")})`);
  let read = 0;
  const property = fc.property(fc.oneof(damaged, damaged, failover), (dsn) => {
    let mailers = [];
    try {
      mailers = parseMailerDsn(dsn, { allowFiles: false });
    } catch (error) {
      expect(error).toMatchObject({ name: "Refusal", message: expect.stringMatching(/^The mailer DSN .+\.$/) });
      expect(error.message).not.toMatch(/S3CR_3T/i);
    }
    for (const mailer of mailers) {
      expect(mailerSettingsSchema.parse(JSON.parse(JSON.stringify(mailer)))).toEqual(mailer);
      expect(describeMailer(mailer)).toMatch(/^[ -~]+$/);
      read++;
    }
  });
  fc.assert(property, fuzzing(1, 2000));
  expect(read).toBeGreaterThan(30);
});

it.each([
  ["", "is empty"],
  ["hunter2", "must start with a scheme"],
  ["sparkpost+api://hunter2@default", "unknown scheme sparkpost+api"],
  ["smtp://u:hunter2", "must have the form"],
  ["smtp://u:a?hunter2@relay", "Percent-encode"],
  ["smtp://u:hunter2%@relay", "valid escape"],
  ["smtp://u:hunter2 @relay", "holds a space"],
  ["smtp://:hunter2@relay", "the user name is missing"],
  ["smtp://u:hunter2@", "the host must be"],
  ["smtp://u:hunter2@relay:70000", "the port must be"],
  ["smtp://relay?password=hunter2", "unknown option password"],
  ["smtp://relay?hunter2", "name=value"],
  ["smtp://relay?timeout=1&timeout=2", "timeout twice"],
  ["smtp://relay?verify_peer=hunter2", "verify_peer must be true or false"],
  ["smtp://relay?max_connections=hunter2", "max_connections must be a whole number"],
  ["smtp://relay?local_domain=a%0D%0Ahunter2", "local_domain must be"],
  ["smtp://relay?ca_file=hunter2", "ca_file that cannot be read"],
  ["smtp://relay?ca_file=package.json", "ca_file must hold a certificate"],
  ["smtp://relay?dkim_domain=example.com", "dkim_selector is missing; dkim_key_file is missing"],
  ["resend+api://hunter2", "the key before the @ is missing"],
  ["resend+api://user:hunter2@default", "the key alone"],
  ["resend+api://hunter2@default?region=eu", "unknown option region"],
  ["resend+api://K@default?endpoint=hunter2", "endpoint must be an http or https URL"],
  ["mailgun+api://hunter2@default", "KEY:DOMAIN@default is missing"],
  ["ses+api://A:hunter2@default?region=example.com/", "must be an AWS region"],
  ["failover()", "names no mailer"],
  ["failover(smtp://u:hunter2@a", "closes failover("],
  ["failover(smtp://u:hunter2@a,smtp://u:p@b)", "Separate them with spaces"],
  ["failover(capture:// failover(capture://))", "nests"],
  ["roundrobin(capture:// capture://)", "not supported"],
])("refuses %s", (dsn, cause) => {
  const message = expect.stringContaining(cause);
  expect(() => parseMailerDsn(dsn)).toThrow(expect.objectContaining({ name: "Refusal", message }));
  expect(() => parseMailerDsn(dsn)).not.toThrow("hunter2");
});

it("reads no file when told not to", () => {
  expect(() => parseMailerDsn("smtp://relay?ca_file=package.json", { allowFiles: false })).toThrow("own settings");
});
