import type { ReactNode } from "react";
import { CopyButton } from "@/components/ui/copy-button";

export function SettingRows({ children }: { children: ReactNode }): ReactNode {
  return <dl className="divide-y text-sm">{children}</dl>;
}

/** A fact that cannot be edited here: either `children`, or a `code` value with a copy button. */
export function SettingRow({
  label,
  code,
  children,
}: {
  label: string;
  code?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="flex min-h-11 items-center gap-4 px-4 py-2">
      <dt className="w-24 shrink-0 text-muted sm:w-40">{label}</dt>
      <dd className="wrap-anywhere flex min-w-0 flex-1 items-center justify-between gap-2">
        {code ? <code className="text-xs">{code}</code> : <span>{children}</span>}
        {code && <CopyButton value={code} label={`Copy ${label}`} />}
      </dd>
    </div>
  );
}
