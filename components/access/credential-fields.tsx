"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";

interface CredentialFieldsProps {
  autoComplete: "current-password" | "new-password";
  passwordHint?: string;
}

export function CredentialFields({ autoComplete, passwordHint }: CredentialFieldsProps): ReactNode {
  const [isShown, setShown] = useState(false);
  return (
    <>
      <Field name="email" label="Email">
        <Input type="email" autoComplete="username" required autoFocus className="h-9" />
      </Field>
      <Field name="password" label="Password" hint={passwordHint}>
        <div className="relative">
          <Input type={isShown ? "text" : "password"} autoComplete={autoComplete} required className="h-9 pr-16" />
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
    </>
  );
}
