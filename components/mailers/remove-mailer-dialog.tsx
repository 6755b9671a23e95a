"use client";

import type { ReactNode } from "react";
import { RemoveDialog } from "@/components/settings/remove-dialog";
import { Callout } from "@/components/ui/callout";
import type { MailerStatus } from "@/lib/delivery/mailer-status";
import type { MailerActions } from "./mailer-actions";

interface RemoveMailerDialogProps {
  mailer: MailerStatus;
  isLast: boolean;
  remove: MailerActions["remove"];
}

export function RemoveMailerDialog({ mailer, isLast, remove }: RemoveMailerDialogProps): ReactNode {
  return (
    <RemoveDialog
      verb="Remove"
      what={`the mailer “${mailer.name}”`}
      description={`Its settings, secrets and limit are deleted.${isLast ? "" : " Mail goes through the other mailers."}`}
      action={() => remove({ id: mailer.reference })}
    >
      {isLast && (
        <Callout tone="warning" title="This is the last mailer">
          Without it, new mail and all mail that is still waiting will be captured: logged, but never delivered. To keep
          mail waiting while you change providers, pause the streams first.
        </Callout>
      )}
    </RemoveDialog>
  );
}
