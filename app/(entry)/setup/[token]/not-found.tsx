import type { ReactNode } from "react";
import { SpentLink } from "@/components/accounts/spent-link";

export default function SetupLinkNotFound(): ReactNode {
  return (
    <SpentLink name="set-up link">
      It has been used or has expired. If nobody has an account yet, restart Postroom, and it will print a new link.
    </SpentLink>
  );
}
