"use client";

import type { ReactNode } from "react";
import { Form, SubmitButton } from "@/components/ui/form";
import { CredentialFields } from "./credential-fields";
import { signInAndGo } from "./sign-in";

export function LoginForm({ destination, email }: { destination: string; email?: string }): ReactNode {
  return (
    <Form action={(form) => signInAndGo(form, destination)}>
      <CredentialFields email={email} autoComplete="current-password" />
      <SubmitButton size="lg" className="mt-1">
        Sign in
      </SubmitButton>
    </Form>
  );
}
