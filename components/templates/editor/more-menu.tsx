"use client";

import { Copy, Ellipsis, Link2, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { CopyButton } from "@/components/ui/copy-button";
import { Dialog, DialogFooter, type DialogProps } from "@/components/ui/dialog";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { confirmLeaving } from "@/components/ui/unsaved-changes";
import type { Template } from "@/lib/templates/types";
import type { EditorActions } from "../actions";
import { NameFields } from "../name-fields";
import { localeName } from "../wording";

export interface PreviewLink {
  /** To the latest version. */
  url: string;
  days: number;
}

interface MoreMenuProps {
  template: Template;
  locale: string;
  previewLink: PreviewLink;
  isDirty: boolean;
  readOnly: boolean;
  actions: Pick<EditorActions, "duplicate" | "remove">;
}

type Opened = "link" | "duplicate" | "delete";

export function MoreMenu({ template, locale, previewLink, isDirty, readOnly, actions }: MoreMenuProps): ReactNode {
  const [opened, setOpened] = useState<Opened>();
  const { key, name, latestVersion } = template;
  const link = `${previewLink.url}&locale=${locale}`;
  const stateOf = (dialog: Opened): Pick<DialogProps, "open" | "onOpenChange"> => ({
    open: opened === dialog,
    onOpenChange: () => setOpened(undefined),
  });

  return (
    <>
      <Menu
        align="end"
        trigger={
          <Button size="icon" aria-label="More actions">
            <Ellipsis />
          </Button>
        }
      >
        <MenuItem onSelect={() => setOpened("link")}>
          <Link2 />
          Share a preview link
        </MenuItem>
        {!readOnly && (
          <>
            <MenuItem onSelect={() => confirmLeaving() && setOpened("duplicate")}>
              <Copy />
              Duplicate
            </MenuItem>
            <MenuSeparator />
            <MenuItem destructive onSelect={() => setOpened("delete")}>
              <Trash2 />
              Delete
            </MenuItem>
          </>
        )}
      </Menu>
      <Dialog
        {...stateOf("link")}
        title="Share a preview link"
        description={`For ${previewLink.days} days, anyone who has it sees version ${latestVersion} in ${localeName(locale)}, without signing in.${isDirty ? " Your unsaved changes are not in it." : ""}`}
      >
        <div className="grid gap-4">
          <CodeBlock code={link} label="Preview link" wrap />
          <DialogFooter closeLabel="Done">
            <CopyButton value={link} variant="primary" autoFocus className="[&>svg]:text-white">
              Copy link
            </CopyButton>
          </DialogFooter>
        </div>
      </Dialog>
      <ConfirmDialog
        {...stateOf("duplicate")}
        title={`Duplicate ${name}`}
        description={`The copy starts as a draft of version ${latestVersion}, with a history of its own.`}
        confirmLabel="Duplicate"
        action={actions.duplicate}
      >
        <input type="hidden" name="original" value={key} />
        <NameFields suggestion={`${name} copy`} />
      </ConfirmDialog>
      <ConfirmDialog
        {...stateOf("delete")}
        destructive
        title={`Delete ${name}?`}
        description={`From now on, sending "${key}" is refused. Emails already sent keep their link to its history.`}
        confirmLabel="Delete template"
        action={() => actions.remove({ key })}
      />
    </>
  );
}
