import type { WebhookProvider } from "@/lib/providers/webhooks/providers";

interface Guide {
  /** What to do at the provider. */
  steps: string;
  fields: { name: string; label: string; placeholder?: string; isHidden?: boolean }[];
}

export const guides: Record<WebhookProvider, Guide> = {
  ses: {
    steps:
      "Have your configuration set publish to an SNS topic. Save the topic's ARN here first, then subscribe this URL to it, with raw message delivery off. Postroom confirms the subscription.",
    fields: [{ name: "topicArn", label: "Topic ARN", placeholder: "arn:aws:sns:us-east-1:123456789012:mail" }],
  },
  sendgrid: {
    steps: "Add an event webhook with this URL, switch on signature verification, and copy its key here.",
    fields: [{ name: "publicKey", label: "Verification key", placeholder: "MFkwEwYH…" }],
  },
  postmark: {
    steps:
      "Postmark signs nothing, so choose a user name and a long password, and save them here first. Then add a webhook to each message stream, with this URL and those as its Basic auth.",
    fields: [
      { name: "username", label: "User name" },
      { name: "password", label: "Password", isHidden: true },
    ],
  },
  mailgun: {
    steps: "Add a webhook with this URL for each type of event. Its key is a setting apart from the API key.",
    fields: [{ name: "signingKey", label: "HTTP webhook signing key", isHidden: true }],
  },
  resend: {
    steps: "Add a webhook with this URL for the email events, and copy its signing secret here.",
    fields: [{ name: "signingSecret", label: "Signing secret", placeholder: "whsec_…", isHidden: true }],
  },
};
