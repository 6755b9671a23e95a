import { type ProviderServer, startApiServer } from "./api-server";
import { mailgunRules } from "./mailgun";
import { postmarkRules } from "./postmark";
import { resendRules } from "./resend";
import { sendgridRules } from "./sendgrid";
import { sesRules } from "./ses";

const RULES = {
  ses: sesRules,
  sendgrid: sendgridRules,
  postmark: postmarkRules,
  mailgun: mailgunRules,
  resend: resendRules,
};

export type ApiProviderName = keyof typeof RULES;
export const API_PROVIDERS = Object.keys(RULES) as ApiProviderName[];

/** A provider's send API on loopback, enforcing its documented rules. Use its `dsn` as the mailer. */
export function startProviderServer(provider: ApiProviderName): Promise<ProviderServer> {
  return startApiServer(RULES[provider]());
}
