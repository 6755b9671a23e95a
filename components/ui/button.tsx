"use client";

import { LoaderCircle } from "lucide-react";
import { type ComponentProps, type MouseEvent, type ReactNode, useState } from "react";
import { type ButtonLook, buttonClass } from "./button-class";
import { cn } from "./cn";
import { Link } from "./link";

export interface ButtonProps extends Omit<ComponentProps<"button">, "onClick">, ButtonLook {
  pending?: boolean;
  /** Lets every click of a quick series count, as a stepper needs. */
  repeatable?: boolean;
  /** If it returns a promise, the button is pending until that settles. */
  onClick?: (event: MouseEvent<HTMLButtonElement>) => unknown;
}

export function Button({
  variant,
  size,
  className,
  pending,
  repeatable,
  onClick,
  children,
  ...props
}: ButtonProps): ReactNode {
  const [isWorking, setWorking] = useState(false);
  // Busy rather than disabled, because a disabled button loses the keyboard's focus.
  const isBusy = pending || isWorking;

  function handleClick(event: MouseEvent<HTMLButtonElement>): void {
    if (isBusy || (event.detail > 1 && !repeatable)) {
      event.preventDefault();
      return;
    }
    const outcome = onClick?.(event);
    if (outcome instanceof Promise) {
      setWorking(true);
      void outcome.finally(() => setWorking(false));
    }
  }

  return (
    <button
      type="button"
      aria-busy={isBusy || undefined}
      aria-disabled={isBusy || undefined}
      className={buttonClass({ variant, size, className: cn(isBusy && "[&>svg:not(:first-child)]:hidden", className) })}
      onClick={handleClick}
      {...props}
    >
      {isBusy && <LoaderCircle className="animate-spin" />}
      {children}
    </button>
  );
}

export function ButtonLink({
  variant,
  size,
  className,
  children,
  ...props
}: ComponentProps<typeof Link> & ButtonLook): ReactNode {
  return (
    <Link className={buttonClass({ variant, size, className })} {...props}>
      {children}
    </Link>
  );
}
