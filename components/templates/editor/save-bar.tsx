"use client";

import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { Input } from "@/components/ui/input";
import { Kbd } from "@/components/ui/kbd";
import { Time } from "@/components/ui/time";
import { useAction } from "@/components/ui/use-action";
import type { Template } from "@/lib/templates/types";
import type { Draft } from "./use-draft";
import { useSaveShortcut } from "./use-save-shortcut";
import type { Saving } from "./use-saving";
import { UnsavedMark } from "./workbench";

function whatIsSent({ active, publishedVersion }: Template, shown: number): string {
  if (!active) return "It is inactive, so it cannot be sent.";
  if (publishedVersion === null) return "It cannot be sent until it is published.";
  return publishedVersion === shown ? "Emails use this version." : `Emails still use version ${publishedVersion}.`;
}

interface SaveBarProps {
  template: Template;
  draft: Draft;
  saving: Saving;
  readOnly: boolean;
}

export function SaveBar({ template, draft, saving, readOnly }: SaveBarProps): ReactNode {
  const { run, pending } = useAction<void, unknown>(saving.save);
  const save = (): void => void (draft.isDirty && run());
  useSaveShortcut(save);

  function discard(): void {
    const undo = draft.discard();
    toast("Discarded your changes", { action: { label: "Undo", onClick: undo } });
  }

  const { number, author, createdAt } = draft.base;
  return (
    <>
      <p role="status" className="min-w-0 flex-auto">
        {draft.isDirty ? (
          <UnsavedMark />
        ) : (
          <>
            Version {number}, saved by {author}, <Time value={createdAt} />. {whatIsSent(template, number)}
          </>
        )}
      </p>
      {readOnly && (
        <p className="flex items-center gap-1.5">
          <Lock />
          Your role may not edit templates.
        </p>
      )}
      {draft.isDirty && (
        <>
          <Button variant="ghost" onClick={discard}>
            Discard
          </Button>
          <div className="flex gap-2 max-sm:w-full">
            <Input
              aria-label="Note for this version"
              placeholder="What changed? (optional)"
              maxLength={1000}
              className="sm:w-72"
              value={saving.note}
              onChange={(event) => saving.setNote(event.target.value)}
              onKeyDown={(event) => event.key === "Enter" && !event.nativeEvent.isComposing && save()}
            />
            <Button pending={pending} onClick={save}>
              Save draft
              <Kbd modifier className="max-sm:hidden">
                S
              </Kbd>
            </Button>
          </div>
        </>
      )}
    </>
  );
}
