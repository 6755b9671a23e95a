import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { hrefWith } from "@/components/ui/href";
import type { Story } from "@/lib/emails/story";
import { statusLooks } from "../status-badge";

export function StoryCallout({ story }: { story: Story }): ReactNode {
  return (
    <Callout
      role="status"
      aria-label="What happened"
      className="px-4 py-3"
      tone={statusLooks[story.status].tone}
      title={story.headline}
      actions={
        story.blockedAddress && (
          <ButtonLink size="sm" prefetch={false} href={hrefWith("/suppressions", { q: story.blockedAddress })}>
            Check the suppression list
          </ButtonLink>
        )
      }
    >
      <p>{story.advice}</p>
      {story.reply && <p className="mt-1.5 line-clamp-3 font-mono text-muted text-xs">{story.reply}</p>}
    </Callout>
  );
}
