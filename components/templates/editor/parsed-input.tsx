"use client";

import { type ChangeEvent, type ReactNode, useId, useState } from "react";
import { cn } from "@/components/ui/cn";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { Textarea } from "@/components/ui/textarea";
import type { VariableType } from "@/lib/templates/types";
import { isEqual } from "../is-equal";
import { isJsonType, type Parsed, textToValue, valueToText } from "./value-text";

interface InputProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
  disabled?: boolean;
  placeholder?: string;
  autoFocus?: boolean;
  className?: string;
  /** Makes it a text area. */
  rows?: number;
}

/** Keeps whatever is typed, and passes on only what parses. */
export function ParsedInput<Value>({
  label,
  value,
  onChange,
  parse,
  rows,
  className,
  ...props
}: InputProps<Value> & { parse: (text: string) => Parsed<Value> }): ReactNode {
  const errorId = useId();
  const [typed, setTyped] = useState<{ text: string; value: Value; error?: string }>();
  // A value that came from elsewhere replaces what was typed.
  const current = typed && isEqual(typed.value, value) ? typed : undefined;

  function handleChange({ target: { value: text } }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>): void {
    const parsed = parse(text);
    setTyped({ text, value, ...parsed });
    if ("value" in parsed) onChange(parsed.value);
  }

  const control = {
    ...props,
    "aria-label": label,
    "aria-invalid": current?.error ? true : undefined,
    "aria-describedby": current?.error && errorId,
    spellCheck: false,
    value: current?.text ?? valueToText(value),
    onChange: handleChange,
  };
  return (
    <div className={cn("grid min-w-0 content-start gap-1", className)}>
      {rows ? <Textarea rows={rows} className="font-mono" {...control} /> : <Input {...control} />}
      {current?.error && (
        <p id={errorId} role="alert" className="font-sans text-danger text-xs">
          {current.error}
        </p>
      )}
    </div>
  );
}

/** The control that suits a variable's type. */
export function ValueInput({ type, ...props }: InputProps<unknown> & { type: VariableType }): ReactNode {
  const { label, value, onChange, disabled, className } = props;
  if (type !== "boolean")
    return (
      <ParsedInput
        {...props}
        key={type}
        rows={isJsonType(type) ? 4 : undefined}
        parse={(text) => textToValue(text, type)}
      />
    );
  return (
    <Select
      aria-label={label}
      {...{ disabled, className }}
      value={valueToText(value)}
      onChange={({ target }) => onChange(target.value ? target.value === "true" : null)}
    >
      <option value="">No value</option>
      <option>true</option>
      <option>false</option>
    </Select>
  );
}
