import { Command, Option } from "commander";
import { db } from "@/db/client";
import type { Actor } from "@/lib/access/actor";
import { audit } from "@/lib/audit/record";
import { nextEmails } from "@/lib/bulk/selection";
import { newEmailId } from "@/lib/emails/ids";
import { retryEmails } from "@/lib/emails/retry";
import type { Status } from "@/lib/recipients/status";
import { counted } from "@/lib/wording";
import { jsonOption, print, printJson } from "./output";
import { progress } from "./progress";
import { type TenantOptions, tenantOption, withActor } from "./session";
import { wholeNumber } from "./whole-number";

interface RetryOptions extends TenantOptions {
  status: Status;
  hours: number;
  limit?: number;
  json?: boolean;
}

const STEP_EMAILS = 500;

async function retryRecent(
  actor: Actor,
  { status, hours, limit = Number.POSITIVE_INFINITY }: RetryOptions,
): Promise<{ emails: number; recipients: number; skipped: number }> {
  const since = new Date(Date.now() - hours * 3_600_000);
  // An email shows its most urgent recipient's status, so a bounce can hide a failure.
  const filter = { since, status: status === "failed" ? undefined : [status] };
  const result = { emails: 0, recipients: 0, skipped: 0 };
  const report = progress("emails queued again");
  for (let cursor: string | undefined = newEmailId(); cursor && result.emails < limit; ) {
    const page = await nextEmails(actor, "retry", { filter }, cursor, Math.min(STEP_EMAILS, limit - result.emails));
    const retried = await retryEmails(
      actor,
      page.map(({ id }) => id),
      [status],
    );
    result.emails += retried.size;
    result.skipped += page.filter((email) => email.status === status && !retried.has(email.id)).length;
    for (const count of retried.values()) result.recipients += count;
    report(result.emails);
    cursor = page.at(-1)?.id;
  }
  if (result.emails > 0) await audit(db(), actor, "email.retried-many", counted(result.emails, "email"));
  return result;
}

export function retryCommand(): Command {
  return new Command("retry")
    .description("queue failed or soft-bounced recipients again")
    .addOption(
      new Option("--status <status>", "which recipients")
        .choices(["failed", "bounced", "unconfirmed", "suppressed"])
        .default("failed"),
    )
    .option("--hours <n>", "of emails accepted in the last n hours", wholeNumber(1, 24 * 366), 24)
    .option("--limit <n>", "at most this many emails, the newest first", wholeNumber(1, 10_000_000))
    .addOption(tenantOption())
    .addOption(jsonOption())
    .action(async (options: RetryOptions) => {
      const result = await withActor(options, (actor) => retryRecent(actor, options));
      if (options.json) return printJson(result);
      print(`Emails queued again: ${result.emails} (recipients: ${result.recipients}).`);
      if (result.skipped > 0) print(`Skipped as hard bounces or at the limit of retries: ${result.skipped}.`);
    });
}
