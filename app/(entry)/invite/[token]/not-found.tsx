import type { ReactNode } from "react";
import { SpentLink } from "@/components/accounts/spent-link";

export default function InvitationNotFound(): ReactNode {
  return (
    <SpentLink name="invitation">
      It has been used, was revoked or has expired. Ask whoever invited you for a new link.
    </SpentLink>
  );
}
