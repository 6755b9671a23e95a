import { FlaskConical, Inbox, ListChecks } from "lucide-react";
import type { ReactNode } from "react";
import { Banner } from "@/components/ui/callout";
import { Link } from "@/components/ui/link";

export function DemoBanner(): ReactNode {
  return (
    <Banner tone="violet" icon={<FlaskConical />}>
      <strong className="font-semibold">Demo data.</strong> Everything in this tenant is made up, and nothing sent from
      it is delivered.
    </Banner>
  );
}

export function CaptureBanner({ canChange }: { canChange: boolean }): ReactNode {
  return (
    <Banner tone="warning" icon={<Inbox />}>
      <strong className="font-semibold">Capture mode.</strong> Emails are logged but not delivered.{" "}
      {canChange ? (
        <Link href="/settings/mailers" className="link">
          Set up a mailer
        </Link>
      ) : (
        "An owner can add a mailer."
      )}
    </Banner>
  );
}

export function AllowListBanner({ canChange }: { canChange: boolean }): ReactNode {
  return (
    <Banner tone="warning" icon={<ListChecks />}>
      <strong className="font-semibold">Allow-list in force.</strong> Mail to anyone who is not on it is logged but not
      delivered.{" "}
      {canChange && (
        <Link href="/settings/sending#allow-list" className="link">
          See the list
        </Link>
      )}
    </Banner>
  );
}
