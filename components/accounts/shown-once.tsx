import type { ReactNode } from "react";
import { CodeBlock } from "@/components/ui/code-block";
import { CopyButton } from "@/components/ui/copy-button";
import { DialogFooter } from "@/components/ui/dialog";

/** The body of a dialog that hands over a secret. */
export function ShownOnce({
  secret,
  label,
  copyLabel,
}: {
  secret: string;
  label: string;
  copyLabel: string;
}): ReactNode {
  return (
    <div className="grid gap-4">
      <CodeBlock code={secret} label={label} wrap />
      <DialogFooter closeLabel="Done">
        <CopyButton value={secret} variant="primary" autoFocus className="[&>svg]:text-white">
          {copyLabel}
        </CopyButton>
      </DialogFooter>
    </div>
  );
}
