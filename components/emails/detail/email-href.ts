import { hrefWith } from "@/components/ui/href";

/** The tab, and the timeline's search and page. */
export type EmailQuery = Partial<Record<"view" | "recipient" | "page", string>>;

export function emailHref(id: string, query: EmailQuery = {}): string {
  return hrefWith(`/emails/${id}`, query);
}
