"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Field } from "@/components/ui/field";
import type { Action } from "../actions";
import { EngineSelect } from "../engine-select";
import { NameFields } from "../name-fields";

export function NewLayoutDialog({ create }: { create: Action<FormData> }): ReactNode {
  return (
    <ConfirmDialog
      title="New layout"
      confirmLabel="Create layout"
      action={create}
      trigger={
        <Button variant="primary">
          <Plus />
          New layout
        </Button>
      }
    >
      <NameFields placeholder="Brand" keyHint="Templates choose it by this key, which cannot change." />
      <Field name="engine" label="Template language" hint="Templates in either language can use it.">
        <EngineSelect />
      </Field>
    </ConfirmDialog>
  );
}
