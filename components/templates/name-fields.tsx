"use client";

import { type ReactNode, useState } from "react";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { keyFrom } from "./wording";

interface NameFieldsProps {
  /** Shown until a name is typed. */
  suggestion?: string;
  placeholder?: string;
  keyHint?: string;
}

/** A name, and a key that follows it until it is edited. */
export function NameFields({
  suggestion = "",
  placeholder,
  keyHint = "Your application sends it by this key, which cannot change.",
}: NameFieldsProps): ReactNode {
  const [typedName, setName] = useState<string>();
  const [typedKey, setKey] = useState<string>();
  const name = typedName ?? suggestion;
  return (
    <>
      <Field name="name" label="Name">
        <Input
          required
          autoComplete="off"
          placeholder={placeholder}
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
      </Field>
      <Field name="key" label="Key" hint={keyHint}>
        <Input
          required
          autoComplete="off"
          spellCheck={false}
          className="font-mono"
          value={typedKey ?? keyFrom(name)}
          onChange={(event) => setKey(event.target.value)}
        />
      </Field>
    </>
  );
}
