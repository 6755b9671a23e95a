import type { Evidence, LogEntry } from "./evidence";
import type { Installation } from "./installation";
import { numberOf } from "./numbered-email";

interface Page {
  has_more: boolean;
  data: { id: string; to: string[]; status: string }[];
}

/** The log and the figures as the API shows them. */
export async function readLog({ servers, apiKey }: Installation): Promise<Pick<Evidence, "log" | "figures">> {
  async function get<Answer>(route: string): Promise<Answer> {
    const headers = { authorization: `Bearer ${apiKey}` };
    const response = await fetch(`${servers[0]?.url}/api/v1${route}`, { headers });
    if (!response.ok) throw new Error(`GET ${route} was answered with ${response.status}.`);
    return response.json();
  }

  const log: LogEntry[] = [];
  for (let more = true; more; ) {
    const last = log.at(-1);
    const page = await get<Page>(`/emails?limit=100${last ? `&after=${last.id}` : ""}`);
    log.push(...page.data.map(({ id, to, status }) => ({ id, status, number: numberOf(to[0]) })));
    more = page.has_more;
  }
  for (const entry of log.filter(({ status }) => status === "unconfirmed")) {
    const { events } = await get<{ events: { type: string; occurred_at: string }[] }>(`/emails/${entry.id}`);
    entry.unconfirmedAt = Date.parse(events.find(({ type }) => type === "unconfirmed")?.occurred_at ?? "");
  }
  const { sent, unconfirmed } = await get<Evidence["figures"]>("/stats");
  return { log, figures: { sent, unconfirmed } };
}
