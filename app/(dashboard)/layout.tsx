import type { ReactNode } from "react";
import { currentSession } from "@/app/session";
import { Shell } from "@/components/shell/shell";
import { DemoBanner } from "@/components/shell/tenant-banners";

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const session = await currentSession();
  const { user, actor, tenant, memberships } = session;
  const viewer = { email: user.email, role: actor.role, tenant, tenants: memberships.map((entry) => entry.tenant) };
  return (
    <Shell viewer={viewer} banner={tenant.isDemo && <DemoBanner />}>
      {children}
    </Shell>
  );
}
