import type { ReactNode } from "react";
import { PageHeader } from "@/components/ui/page-header";
import { LinkTabs } from "@/components/ui/tabs";
import { LAYOUTS_PATH } from "../paths";

export function SectionHeader({ active, actions }: { active: "Templates" | "Layouts"; actions: ReactNode }): ReactNode {
  const tabs = Object.entries({ Templates: "/templates", Layouts: LAYOUTS_PATH });
  return (
    <>
      <PageHeader
        className="mb-3"
        title="Templates"
        description="Change what your emails say, in every language, without a deploy."
        actions={actions}
      />
      <LinkTabs
        label="Templates and layouts"
        className="mb-4"
        tabs={tabs.map(([label, href]) => ({ href, label, active: label === active }))}
      />
    </>
  );
}
