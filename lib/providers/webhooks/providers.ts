export const webhookProviders = ["ses", "sendgrid", "postmark", "mailgun", "resend"] as const;

export type WebhookProvider = (typeof webhookProviders)[number];

export function isWebhookProvider(name: string): name is WebhookProvider {
  return (webhookProviders as readonly string[]).includes(name);
}

/** The fields of each provider's secret, with the settings that hold them for the default tenant. */
export const SECRET_SETTINGS = {
  ses: { topicArn: "POSTROOM_SES_TOPIC_ARN" },
  sendgrid: { publicKey: "POSTROOM_SENDGRID_SIGNING_SECRET" },
  postmark: { username: "POSTROOM_POSTMARK_WEBHOOK_USERNAME", password: "POSTROOM_POSTMARK_WEBHOOK_PASSWORD" },
  mailgun: { signingKey: "POSTROOM_MAILGUN_SIGNING_KEY" },
  resend: { signingSecret: "POSTROOM_RESEND_SIGNING_SECRET" },
} as const satisfies Record<WebhookProvider, Record<string, string>>;

export type WebhookSecrets = {
  [Provider in WebhookProvider]: Record<keyof (typeof SECRET_SETTINGS)[Provider], string>;
};
