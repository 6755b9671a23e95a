import { readPublicKey } from "../sendgrid/verify";
import { readTopics } from "../ses/topics";
import { SECRET_SETTINGS, type WebhookProvider, type WebhookSecrets } from "./providers";

const MAX_LENGTH = 2000;

type SecretField = { [Provider in WebhookProvider]: keyof WebhookSecrets[Provider] }[WebhookProvider];

/** `expected` completes "It must be …", and never quotes the value. */
const RULES: Record<SecretField, { expected: string; holds(text: string): boolean }> = {
  topicArn: {
    expected: "an SNS topic's ARN such as arn:aws:sns:us-east-1:123456789012:mail, or several separated by commas",
    holds: (text) => readTopics(text) !== null,
  },
  publicKey: {
    expected: "the verification key of SendGrid's signed event webhook, which starts with MFkwEwYH",
    holds: (text) => readPublicKey(text) !== null,
  },
  username: { expected: "a user name without a colon", holds: (text) => /^[^:]+$/.test(text) },
  password: { expected: "a password of up to 2,000 characters", holds: (text) => text !== "" },
  signingKey: { expected: "Mailgun's HTTP webhook signing key", holds: (text) => /^[!-~]+$/.test(text) },
  signingSecret: {
    expected: "Resend's signing secret, which starts with whsec_",
    holds: (text) => /^(whsec_)?[A-Za-z\d+/]{8,}={0,2}$/.test(text),
  },
};

export interface SecretSource {
  read(field: string, setting: string): string | undefined;
  refuse(field: string, setting: string, expected: string): Error;
}

/** Reads and checks a provider's secret, from a form or from the environment. */
export function readWebhookSecret<Provider extends WebhookProvider>(
  provider: Provider,
  source: SecretSource,
): WebhookSecrets[Provider] {
  const entries = Object.entries<string>(SECRET_SETTINGS[provider]).map(([field, setting]) => {
    const text = source.read(field, setting)?.trim() ?? "";
    const { expected, holds } = RULES[field as SecretField];
    if (text.length > MAX_LENGTH || !holds(text)) throw source.refuse(field, setting, expected);
    return [field, text];
  });
  return Object.fromEntries(entries);
}
