"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";

type AutoComplete = "current-password" | "new-password";

interface PasswordFieldProps {
  name?: string;
  label?: string;
  hint?: string;
  autoComplete: AutoComplete;
  autoFocus?: boolean;
}

export function PasswordField({
  name = "password",
  label = "Password",
  hint,
  ...input
}: PasswordFieldProps): ReactNode {
  const [isShown, setShown] = useState(false);
  return (
    <Field name={name} label={label} hint={hint}>
      <div className="relative">
        <Input type={isShown ? "text" : "password"} required className="h-9 pr-16" {...input} />
        <Button
          variant="ghost"
          size="sm"
          repeatable
          className="absolute top-1 right-1"
          onClick={() => setShown(!isShown)}
        >
          {isShown ? "Hide" : "Show"}
        </Button>
      </div>
    </Field>
  );
}

interface CredentialFieldsProps {
  autoComplete: AutoComplete;
  passwordHint?: string;
  /** The address, when a link has already settled it. */
  email?: string;
}

export function CredentialFields({ autoComplete, passwordHint, email }: CredentialFieldsProps): ReactNode {
  const settled = email ? { value: email, readOnly: true, className: "h-9 bg-canvas text-muted" } : { autoFocus: true };
  return (
    <>
      <Field name="email" label="Email">
        <Input type="email" autoComplete="username" required className="h-9" {...settled} />
      </Field>
      <PasswordField autoComplete={autoComplete} hint={passwordHint} autoFocus={Boolean(email)} />
    </>
  );
}
