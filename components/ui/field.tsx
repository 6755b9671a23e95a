"use client";

import { type AriaAttributes, createContext, type ReactNode, use, useEffect, useId } from "react";
import { cn } from "./cn";
import { FormContext } from "./form";

type ControlProps = AriaAttributes & { id?: string; name?: string };

const FieldContext = createContext<ControlProps>({});

/** The attributes that tie a control to the label, hint and error of the `Field` around it. */
export function useFieldControl(): ControlProps {
  return use(FieldContext);
}

interface FieldProps {
  label: ReactNode;
  /** Names the control inside. In a `Form`, a refusal of this name shows here. */
  name?: string;
  hint?: ReactNode;
  error?: string;
  /** Puts the control before its label, as a checkbox or switch needs. */
  inline?: boolean;
  className?: string;
  children: ReactNode;
}

export function Field({ label, name, hint, error, inline, className, children }: FieldProps): ReactNode {
  const id = useId();
  const { failure, registerField } = use(FormContext);
  useEffect(() => (name ? registerField(name) : undefined), [name, registerField]);

  const problem = error ?? (name && failure?.field === name ? failure.error : undefined);
  const describedBy = [problem && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(" ");
  const control = {
    id,
    name,
    "aria-invalid": problem ? true : undefined,
    "aria-describedby": describedBy || undefined,
  };
  const labelElement = (
    <label htmlFor={id} className="w-fit font-medium text-sm">
      {label}
    </label>
  );

  return (
    <div
      className={cn(
        "grid",
        inline ? "grid-cols-[auto_1fr] items-center gap-x-2.5" : "content-start gap-1.5",
        className,
      )}
    >
      {!inline && labelElement}
      <FieldContext value={control}>{children}</FieldContext>
      {inline && labelElement}
      {problem && (
        <p id={`${id}-error`} role="alert" className={cn("text-danger text-sm", inline && "col-start-2")}>
          {problem}
        </p>
      )}
      {hint && (
        <p id={`${id}-hint`} className={cn("text-faint text-sm", inline && "col-start-2")}>
          {hint}
        </p>
      )}
    </div>
  );
}
