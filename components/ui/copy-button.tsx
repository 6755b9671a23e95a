"use client";

import { Check, Copy } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { toast } from "sonner";
import { Button, type ButtonProps } from "./button";

const CONFIRMATION_MS = 1500;

/** Browsers offer the clipboard API only over HTTPS and on loopback. */
function copyBySelection(text: string, beside: HTMLElement): boolean {
  const holder = Object.assign(document.createElement("textarea"), { value: text, className: "sr-only" });
  beside.after(holder);
  holder.select();
  const isCopied = document.execCommand("copy");
  holder.remove();
  beside.focus();
  return isCopied;
}

/** An icon alone, named by `label`; or, given children, a button with that text. */
export function CopyButton({
  value,
  label = "Copy",
  children,
  ...props
}: Omit<ButtonProps, "value"> & { value: string; label?: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);

  useEffect(() => {
    if (!isCopied) return;
    const timer = setTimeout(() => setCopied(false), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [isCopied]);

  async function copy(button: HTMLElement): Promise<void> {
    try {
      await navigator.clipboard.writeText(value);
      setCopied(true);
    } catch {
      if (copyBySelection(value, button)) setCopied(true);
      else toast.error("The browser would not copy. Select the text and copy it yourself.");
    }
  }

  return (
    <Button
      {...(children ? {} : { variant: "ghost", size: "icon-sm", "aria-label": label, title: label })}
      onClick={(event) => void copy(event.currentTarget)}
      {...props}
    >
      {isCopied ? <Check className="text-success" /> : <Copy />}
      {children}
      <span aria-live="polite" className="sr-only">
        {isCopied && "Copied"}
      </span>
    </Button>
  );
}
