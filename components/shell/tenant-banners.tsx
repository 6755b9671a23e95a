import { FlaskConical, Inbox } from "lucide-react";
import type { ReactNode } from "react";
import { Banner } from "@/components/ui/callout";
import { Code } from "@/components/ui/code-block";

export function DemoBanner(): ReactNode {
  return (
    <Banner tone="violet" icon={<FlaskConical />}>
      <strong className="font-semibold">Demo data.</strong> Everything in this tenant is made up, and nothing sent from
      it is delivered.
    </Banner>
  );
}

/** `POSTROOM_MAILER` describes the default tenant only. */
export function CaptureBanner({ isDefaultTenant }: { isDefaultTenant: boolean }): ReactNode {
  return (
    <Banner tone="warning" icon={<Inbox />}>
      <strong className="font-semibold">Capture mode.</strong> Emails are logged but not delivered.{" "}
      {isDefaultTenant ? (
        <>
          To deliver them, set <Code>POSTROOM_MAILER</Code> and restart.
        </>
      ) : (
        "This tenant has no mailer."
      )}
    </Banner>
  );
}
