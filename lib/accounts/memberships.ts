import { and, eq, isNotNull } from "drizzle-orm";
import { db } from "@/db/client";
import { memberships } from "@/db/schema/accounts";
import { tenants } from "@/db/schema/tenants";
import type { Actor, MemberRole } from "@/lib/access/actor";
import type { Tenant } from "@/lib/tenants/tenants";
import type { User } from "./users";

export interface Membership {
  tenant: Tenant;
  role: MemberRole;
}

/** The tenants that the user may enter, real ones first. An administrator owns them all. */
export async function listMemberships(user: User): Promise<Membership[]> {
  const rows = await db()
    .select({ tenant: tenants, role: memberships.role })
    .from(tenants)
    .leftJoin(memberships, and(eq(memberships.tenantId, tenants.id), eq(memberships.userId, user.id)))
    .where(user.isAdmin ? undefined : isNotNull(memberships.role))
    .orderBy(tenants.isDemo, tenants.id);
  return rows.map(({ tenant, role }) => ({ tenant, role: user.isAdmin ? "owner" : (role as MemberRole) }));
}

export function memberActor(user: User, { tenant, role }: { tenant: Pick<Tenant, "id">; role: MemberRole }): Actor {
  return { tenantId: tenant.id, role, identity: { kind: "user", id: user.id, label: user.email } };
}
