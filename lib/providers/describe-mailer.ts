import type { MailerSettings } from "./settings";
import type { ProviderName } from "./transport";

export const PROVIDER_LABELS: Record<ProviderName, string> = {
  smtp: "SMTP",
  ses: "Amazon SES",
  sendgrid: "SendGrid",
  postmark: "Postmark",
  mailgun: "Mailgun",
  resend: "Resend",
  capture: "Capture",
};

/** A short label without secrets. It leaves out the user name, which at some relays is the key. */
export function describeMailer(settings: MailerSettings): string {
  const label = PROVIDER_LABELS[settings.provider];
  if (settings.provider === "capture") return label;
  if (settings.provider === "smtp") return `${label} ${hostAndPort(settings)}`;
  const details = [
    settings.provider === "mailgun" && settings.domain,
    settings.provider === "postmark" && settings.messageStream,
    "region" in settings && settings.region !== "us" && settings.region,
    settings.endpoint && `at ${new URL(settings.endpoint).host}`,
  ].filter(Boolean);
  return details.length > 0 ? `${label} (${details.join(", ")})` : label;
}

export function hostAndPort({ host, port }: { host: string; port: number }): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}
