import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { findSession, findUser } from "@/app/session";
import { EntryCard } from "@/components/access/entry-card";
import { LoginForm } from "@/components/access/login-form";
import { Callout } from "@/components/ui/callout";
import { hasOwner } from "@/lib/access/first-owner";
import { returnPath } from "@/lib/access/return-path";

export const metadata: Metadata = { title: "Sign in" };

export default async function LoginPage({
  searchParams,
}: {
  searchParams: Promise<{ next?: unknown }>;
}): Promise<ReactNode> {
  const destination = returnPath((await searchParams).next);
  if (await findSession()) redirect(destination);

  if (!(await hasOwner()))
    return (
      <EntryCard title="Welcome to Postroom">
        <Callout title="There is no account yet">
          Open the set-up link that Postroom printed when it started. If you have lost it, restart Postroom for a new
          one.
        </Callout>
      </EntryCard>
    );

  const user = await findUser();
  return (
    <EntryCard title="Sign in to Postroom">
      {user && <Callout tone="warning">{user.email} has no access here. Ask an owner, or use another account.</Callout>}
      <LoginForm destination={destination} />
    </EntryCard>
  );
}
