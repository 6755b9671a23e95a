import type { ReactNode } from "react";
import { currentSession, type Session } from "@/app/session";
import { Shell } from "@/components/shell/shell";
import { CaptureBanner, DemoBanner } from "@/components/shell/tenant-banners";
import { isCapturing } from "@/lib/mailers/mailers";
import { DEFAULT_TENANT } from "@/lib/tenants/tenants";

async function bannerFor({ actor, tenant }: Session): Promise<ReactNode> {
  if (tenant.isDemo) return <DemoBanner />;
  return (await isCapturing(actor)) && <CaptureBanner isDefaultTenant={tenant.slug === DEFAULT_TENANT} />;
}

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const session = await currentSession();
  const { user, actor, tenant, memberships } = session;
  const viewer = { email: user.email, role: actor.role, tenant, tenants: memberships.map((entry) => entry.tenant) };
  return (
    <Shell viewer={viewer} banner={await bannerFor(session)}>
      {children}
    </Shell>
  );
}
