import type { ReactNode } from "react";
import { CardHeader } from "@/components/ui/card";

/** Heads a section that is a list of cards. */
export function SectionIntro(props: { title: string; description: ReactNode; actions?: ReactNode }): ReactNode {
  return <CardHeader className="-mb-2 border-0 p-0 [&_h2]:text-lg" {...props} />;
}
