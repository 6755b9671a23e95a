import type { ReactNode } from "react";
import { EntryCard } from "@/components/access/entry-card";
import { ButtonLink } from "@/components/ui/button";

export default function SetupLinkNotFound(): ReactNode {
  return (
    <EntryCard title="This set-up link no longer works">
      <p className="text-muted">
        It has been used or has expired. If nobody has an account yet, restart Postroom, and it will print a new link.
      </p>
      <ButtonLink href="/login" prefetch={false} variant="primary" size="lg">
        Sign in
      </ButtonLink>
    </EntryCard>
  );
}
