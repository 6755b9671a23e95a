"use client";

import { Send } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { localesOf } from "@/lib/templates/locales";
import type { Template, TemplateContent, TemplateData } from "@/lib/templates/types";
import type { EditorActions } from "../actions";
import { localeName } from "../wording";

interface SendTestDialogProps {
  template: Template;
  content: TemplateContent;
  data: TemplateData;
  locale: string;
  ownAddress: string;
  isCapturing: boolean;
  sendTest: EditorActions["sendTest"];
}

export function SendTestDialog({
  template,
  content,
  data,
  locale,
  ownAddress,
  isCapturing,
  sendTest,
}: SendTestDialogProps): ReactNode {
  const [to, setTo] = useState(ownAddress);
  const [from, setFrom] = useState("");
  return (
    <ConfirmDialog
      title="Send a test"
      description={`Sends what the preview shows, saved or not.${isCapturing ? " Mail is being captured, so it will only appear in the log." : ""}`}
      confirmLabel="Send test"
      action={(form) => sendTest({ key: template.key, to, from, locale: String(form.get("locale")), content, data })}
      onSuccess={({ id }) =>
        toast.success(isCapturing ? "The test is in the log" : `The test is on its way to ${to}`, {
          // In a tab of its own, so that unsaved work stays.
          action: { label: "Open", onClick: () => window.open(`/emails/${id}`) },
        })
      }
      trigger={
        <Button>
          <Send />
          <span className="max-sm:sr-only">Send a test</span>
        </Button>
      }
    >
      <Field name="to" label="To" hint="Separate addresses with commas.">
        <Input required inputMode="email" value={to} onChange={(event) => setTo(event.target.value)} />
      </Field>
      <Field name="from" label="From">
        <Input
          placeholder={template.from ?? "The sender of your last email"}
          value={from}
          onChange={(event) => setFrom(event.target.value)}
        />
      </Field>
      <Field name="locale" label="Locale">
        <Select defaultValue={locale}>
          {localesOf(content).map((code) => (
            <option key={code} value={code}>
              {localeName(code)}
            </option>
          ))}
        </Select>
      </Field>
    </ConfirmDialog>
  );
}
