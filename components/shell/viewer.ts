import type { Role } from "@/lib/access/actor";
import type { Tenant } from "@/lib/tenants/tenants";

export type TenantChoice = Pick<Tenant, "slug" | "name" | "isDemo">;

/** What the shell shows of whoever is signed in. */
export interface Viewer {
  email: string;
  role: Role;
  tenant: TenantChoice;
  tenants: TenantChoice[];
}
