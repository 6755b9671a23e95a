"use client";

import { signIn } from "next-auth/react";
import type { ReactNode } from "react";
import { Form, SubmitButton } from "@/components/ui/form";

export function SingleSignOnButton({ name, destination }: { name: string; destination: string }): ReactNode {
  async function leave(): Promise<never> {
    await signIn("oidc", { callbackUrl: destination });
    // The button stays busy until the provider's page replaces it.
    return new Promise(() => {});
  }
  return (
    <Form action={leave} className="border-t pt-4">
      <SubmitButton variant="secondary" size="lg">
        Continue with {name}
      </SubmitButton>
    </Form>
  );
}
