import type { ReactNode } from "react";
import { Logo } from "@/components/shell/logo";
import { Card } from "@/components/ui/card";

/** The whole of a page that is seen before signing in. */
export function EntryCard({
  title,
  description,
  children,
}: {
  title: string;
  description?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <main className="flex min-h-dvh flex-col items-center bg-canvas px-4 pt-[14dvh] pb-10">
      <Logo size={40} />
      <h1 className="mt-5 text-center font-semibold text-xl tracking-tight">{title}</h1>
      {description && <p className="mt-1 max-w-sm text-balance text-center text-muted">{description}</p>}
      <Card className="mt-6 flex w-full max-w-sm flex-col gap-4 p-6 shadow-control">{children}</Card>
    </main>
  );
}
