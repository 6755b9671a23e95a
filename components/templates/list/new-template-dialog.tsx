"use client";

import { type ReactNode, useState } from "react";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import type { Action } from "../actions";
import { EngineSelect } from "../engine-select";
import { LocaleInput } from "../locale-input";
import { NameFields } from "../name-fields";

interface NewTemplateDialogProps {
  trigger: ReactNode;
  starters: { key: string; name: string }[];
  /** The key of the one chosen at first. */
  starter?: string;
  create: Action<FormData>;
}

export function NewTemplateDialog({ trigger, starters, starter = "", create }: NewTemplateDialogProps): ReactNode {
  const [chosen, setChosen] = useState(starter);
  return (
    <ConfirmDialog
      trigger={trigger}
      title="New template"
      description="It starts as a draft. Nothing is sent until you publish it."
      confirmLabel="Create template"
      action={create}
    >
      <NameFields placeholder="Order shipped" suggestion={starters.find(({ key }) => key === chosen)?.name} />
      <div className="grid gap-4 sm:grid-cols-2">
        <Field name="starter" label="Start from">
          <Select value={chosen} onChange={(event) => setChosen(event.target.value)}>
            <option value="">A blank page</option>
            {starters.map(({ key, name }) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </Select>
        </Field>
        <Field name="engine" label="Template language">
          <EngineSelect />
        </Field>
      </div>
      {!chosen && (
        <Field name="locale" label="Default locale" hint="Such as en or pt-BR. You can add more later.">
          <LocaleInput defaultValue="en" />
        </Field>
      )}
    </ConfirmDialog>
  );
}
