import { cn } from "./cn";

const variants = {
  primary: "bg-accent text-white shadow-control hover:bg-accent-hover",
  secondary: "border border-line-strong bg-raised text-ink shadow-control hover:bg-subtle",
  ghost: "text-muted hover:bg-subtle hover:text-ink aria-expanded:bg-subtle",
  danger: "bg-destructive text-white shadow-control hover:bg-destructive-hover",
};

const sizes = {
  sm: "h-7 gap-1.5 px-2.5 [&_svg]:size-3.5",
  md: "h-8 gap-1.5 px-3",
  lg: "h-9 gap-2 px-4 text-base",
  icon: "size-8",
  "icon-sm": "size-7 [&_svg]:size-3.5",
};

export interface ButtonLook {
  variant?: keyof typeof variants;
  size?: keyof typeof sizes;
  className?: string;
}

/** A button's look, for an element that is not one, such as `<a download>`. */
export function buttonClass({ variant = "secondary", size = "md", className }: ButtonLook = {}): string {
  return cn(
    "inline-flex shrink-0 select-none items-center justify-center whitespace-nowrap rounded-md font-medium text-sm",
    "disabled:pointer-events-none disabled:opacity-50 aria-busy:cursor-progress",
    variants[variant],
    sizes[size],
    className,
  );
}
