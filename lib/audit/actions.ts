export const auditTopics = {
  email: "Emails",
  template: "Templates",
  suppression: "Suppressions",
  data: "Exports and erasures",
  setting: "Settings",
  key: "API keys",
  member: "Members",
};
export type AuditTopic = keyof typeof auditTopics;

/** Each completes a sentence that begins with who did it. `%` stands for the subject. */
const phrases = {
  "email.resent": "resent the email %",
  "email.retried": "retried the email %",
  "email.confirmed": "marked the unconfirmed email % as sent",
  "email.canceled": "canceled the email %",
  "email.rescheduled": "rescheduled the email %",
  "email.bulk-resend": "started resending a selection of %",
  "email.bulk-retry": "started retrying a selection of %",
  "email.bulk-stopped": "stopped a bulk action",
  "email.retried-many": "retried %",
  "template.published": "published the template %",
  "template.deleted": "deleted the template %",
  "template.settings": "changed the settings of the template %",
  "template.layout-saved": "saved the layout %",
  "template.layout-default": "set the default layout to %",
  "template.layout-deleted": "deleted the layout %",
  "suppression.added": "suppressed %",
  "suppression.lifted": "unsuppressed %",
  "suppression.imported": "imported %",
  "data.erased": "erased an address",
  "data.address-exported": "exported everything about %",
  "data.emails-exported": "exported the email log",
  "data.suppressions-exported": "exported the suppression list",
  "data.templates-exported": "exported the templates",
  "data.pruned": "pruned %",
  "setting.changed": "changed the % settings",
  "setting.tenant-created": "created the tenant %",
  "setting.tenant-renamed": "renamed the tenant to %",
  "setting.mailer-added": "added the mailer %",
  "setting.mailer-changed": "changed the mailer %",
  "setting.mailer-moved": "moved the mailer %",
  "setting.mailer-removed": "removed the mailer %",
  "setting.mailer-secret-set": "set the webhook secret of the mailer %",
  "setting.mailer-secret-removed": "removed the webhook secret of the mailer %",
  "setting.stream-created": "created the stream %",
  "setting.stream-changed": "changed the stream %",
  "setting.stream-paused": "paused the stream %",
  "setting.stream-resumed": "resumed the stream %",
  "setting.stream-deleted": "deleted the stream %",
  "setting.limit-saved": "set the sending limit for %",
  "setting.limit-removed": "removed the sending limit for %",
  "setting.webhook-added": "added a webhook to %",
  "setting.webhook-changed": "changed the webhook to %",
  "setting.webhook-deleted": "deleted the webhook to %",
  "key.created": "created the API key %",
  "key.revoked": "revoked the API key %",
  "member.invited": "invited %",
  "member.uninvited": "revoked the invitation of %",
  "member.joined": "accepted an invitation",
  "member.added": "added %",
  "member.role": "changed the role of %",
  "member.removed": "removed %",
  "member.reset-link": "made a password reset link for %",
  "member.password": "set a new password",
};
export type AuditAction = keyof typeof phrases;

/** The words on each side of the subject. */
export function phraseOf(action: string): { before: string; after: string } {
  const [before = "", after = ""] = (phrases[action as AuditAction] ?? `did "${action}" %`).split("%");
  return { before, after };
}
