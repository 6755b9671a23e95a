import type { ReactNode } from "react";
import { currentActor } from "@/app/session";
import { SettingsNavigation } from "@/components/settings/settings-navigation";
import { PageHeader } from "@/components/ui/page-header";

/** A section's page is a column of `Card`s, each with a `CardHeader`. */
export default async function SettingsLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { role } = await currentActor();
  return (
    <>
      <PageHeader title="Settings" />
      <div className="flex gap-x-8 gap-y-5 max-md:flex-col">
        <SettingsNavigation viewerRole={role} />
        <div className="flex min-w-0 max-w-4xl flex-1 flex-col gap-6">{children}</div>
      </div>
    </>
  );
}
