import { hrefWith } from "@/components/ui/href";

interface Position {
  after?: string;
  before?: string;
}

/** The links of a `Pager` for a list that shows `ids`, newest first. `hasMore` is about the direction that was asked for. */
export function keysetLinks(
  path: string,
  query: Record<string, string>,
  { after, before }: Position,
  { ids, hasMore }: { ids: string[]; hasMore: boolean },
): { previousHref?: string; nextHref?: string } {
  const link = (position: Position): string => hrefWith(path, { ...query, ...position });
  const [first, last] = [ids[0], ids.at(-1)];
  if (!first || !last) return { previousHref: after || before ? link({}) : undefined };
  return {
    previousHref: (before ? hasMore : after) ? link({ before: first }) : undefined,
    nextHref: before || hasMore ? link({ after: last }) : undefined,
  };
}
