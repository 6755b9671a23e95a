"use client";

import type { ReactNode } from "react";
import { Form, SubmitButton } from "@/components/ui/form";
import type { ActionResult } from "@/lib/action-result";
import { CredentialFields } from "./credential-fields";
import { signInAndGo } from "./sign-in";

interface SetupFormProps {
  token: string;
  minPasswordLength: number;
  createOwner: (form: FormData) => Promise<ActionResult>;
}

export function SetupForm({ token, minPasswordLength, createOwner }: SetupFormProps): ReactNode {
  async function createAndSignIn(form: FormData): Promise<ActionResult> {
    const created = await createOwner(form);
    return created.ok ? signInAndGo(form, "/") : created;
  }

  return (
    <Form action={createAndSignIn}>
      <input type="hidden" name="token" value={token} />
      <CredentialFields autoComplete="new-password" passwordHint={`At least ${minPasswordLength} characters.`} />
      <SubmitButton size="lg" className="mt-1">
        Create account
      </SubmitButton>
    </Form>
  );
}
