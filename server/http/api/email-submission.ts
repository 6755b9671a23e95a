import type { Actor } from "@/lib/access/actor";
import { MAX_EMAIL_BYTES, TOO_LARGE } from "@/lib/emails/limits";
import { checkScheduleTime } from "@/lib/emails/schedule";
import { composeSubmission } from "@/lib/emails/send";
import type { Submission } from "@/lib/emails/submission";
import { Refusal } from "@/lib/refusal";
import type { EmailInput } from "./email-input";

function missing(field: string): Refusal {
  return new Refusal("missing", `The \`${field}\` field is missing.`, field);
}

export async function submissionFrom(_actor: Actor, input: EmailInput): Promise<Submission> {
  const { from, subject, html = null, text = null, attachments = [] } = input;
  if (!from) throw missing("from");
  if (subject === undefined) throw missing("subject");
  if (html === null && text === null) throw new Refusal("missing", "Give `html`, `text` or `template`.", "html");
  // Known before the work of encoding them.
  if (attachments.reduce((sum, { content }) => sum + (content.length * 4) / 3, 0) > MAX_EMAIL_BYTES)
    throw new Refusal("too_large", TOO_LARGE);
  if (input.scheduled_at) checkScheduleTime(input.scheduled_at);

  const headers = Object.entries(input.headers ?? {}).map(([name, value]) => ({ name, value }));
  const { to, cc = [], bcc, reply_to: replyTo = [], mailable, stream, refs, tags, metadata, track, sensitive } = input;
  const scheduledAt = input.scheduled_at && +input.scheduled_at > Date.now() ? input.scheduled_at : undefined;
  return composeSubmission(
    { from, to, cc, bcc, replyTo, subject, html, text, headers, attachments },
    { source: "api", mailable, stream, refs, tags, metadata, track, sensitive, scheduledAt },
  );
}
