import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { EntryCard } from "./entry-card";

export function SpentLink({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <EntryCard title={`This ${name} no longer works`}>
      <p className="text-muted">{children}</p>
      <ButtonLink href="/login" variant="primary" size="lg">
        Sign in
      </ButtonLink>
    </EntryCard>
  );
}
