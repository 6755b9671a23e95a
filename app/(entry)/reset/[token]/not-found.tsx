import type { ReactNode } from "react";
import { SpentLink } from "@/components/accounts/spent-link";

export default function ResetLinkNotFound(): ReactNode {
  return (
    <SpentLink name="reset link">It has been used or has expired. Ask whoever gave it to you for a new one.</SpentLink>
  );
}
