"use client";

import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { Button } from "./button";
import { cn } from "./cn";

export const dialogPanelClass =
  "overlay-panel fixed inset-x-4 top-[12dvh] mx-auto max-h-[80dvh] max-w-md overflow-y-auto rounded-xl p-5";

export interface DialogProps extends Pick<ComponentProps<typeof Primitive.Root>, "open" | "onOpenChange"> {
  /** The button that opens it. Leave it out to open the dialog with `open`. */
  trigger?: ReactNode;
  title: string;
  description?: ReactNode;
  className?: string;
  children?: ReactNode;
}

export function Dialog({ trigger, title, description, className, children, ...state }: DialogProps): ReactNode {
  return (
    <Primitive.Root {...state}>
      {trigger && <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>}
      <Primitive.Portal>
        <Primitive.Overlay className="overlay-backdrop" />
        <Primitive.Content
          className={cn(dialogPanelClass, className)}
          // A stray click, or the second half of a double click on the trigger, must not discard a form.
          onInteractOutside={(event) => event.preventDefault()}
          {...(description ? {} : { "aria-describedby": undefined })}
        >
          <Primitive.Title className="wrap-anywhere pr-8 font-semibold text-lg">{title}</Primitive.Title>
          {description && (
            <Primitive.Description className="wrap-anywhere mt-1 text-muted text-sm">
              {description}
            </Primitive.Description>
          )}
          <div className="mt-4">{children}</div>
          <Primitive.Close asChild>
            <Button variant="ghost" size="icon-sm" aria-label="Close" className="absolute top-4 right-4">
              <X />
            </Button>
          </Primitive.Close>
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** The row of buttons that ends a dialog. It begins with one that closes the dialog. */
export function DialogFooter({
  closeLabel = "Cancel",
  children,
}: {
  closeLabel?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="flex flex-wrap justify-end gap-2 pt-1">
      <Primitive.Close asChild>
        <Button>{closeLabel}</Button>
      </Primitive.Close>
      {children}
    </div>
  );
}
