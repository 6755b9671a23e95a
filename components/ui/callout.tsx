import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { type Tone, toneClasses } from "./tone";

const icons: Partial<Record<Tone, ReactNode>> = {
  success: <CircleCheck />,
  warning: <TriangleAlert />,
  danger: <CircleAlert />,
};

interface CalloutProps extends Omit<ComponentProps<"div">, "title"> {
  tone?: Tone;
  icon?: ReactNode;
  title?: ReactNode;
  actions?: ReactNode;
}

export function Callout({
  tone = "info",
  icon,
  title,
  actions,
  className,
  children,
  ...props
}: CalloutProps): ReactNode {
  return (
    <div
      className={cn(
        "flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border border-current/15 px-3 py-2.5 text-sm",
        toneClasses[tone],
        className,
      )}
      {...props}
    >
      <div className="flex min-w-0 flex-1 basis-56 gap-2.5">
        <span className="mt-0.5">{icon ?? icons[tone] ?? <Info />}</span>
        <div className="wrap-anywhere min-w-0 text-ink">
          {title && <p className="font-semibold">{title}</p>}
          {children}
        </div>
      </div>
      {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
    </div>
  );
}

/** A callout across the top of the window, about the whole tenant. */
export function Banner({ className, ...props }: CalloutProps): ReactNode {
  return <Callout className={cn("rounded-none border-0 border-b px-4 py-2 lg:px-8", className)} {...props} />;
}
