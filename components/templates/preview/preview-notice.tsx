import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import type { Problem } from "@/lib/templates/types";
import { placeLabel } from "../wording";
import type { Previews } from "./use-previews";

/** Says why the preview has stopped following the editor, if it has. */
export function previewNotice(
  { failure, retry, errors: [error] }: Previews,
  onShow: (problem: Problem) => void,
): ReactNode {
  if (!failure && !error) return undefined;
  return (
    <Callout
      tone="danger"
      title={failure ? "The preview is not up to date" : error && `Error in ${placeLabel(error)}`}
      actions={
        <Button size="sm" onClick={() => (failure || !error ? retry() : onShow(error))}>
          {failure ? "Try again" : "Show"}
        </Button>
      }
    >
      {failure ?? error?.message}
    </Callout>
  );
}
