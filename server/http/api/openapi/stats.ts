import { z } from "zod";
import { dimensions } from "@/lib/stats/dimensions";
import { querySchema } from "@/lib/stats/query";
import { count, named, type Operations, text, time } from "./operation";

const rate = z.number().nullable().describe("A percentage, or null where it is not known.");
const dimension = z.enum(dimensions);

const figures = z.object({
  accepted: count,
  sent: count,
  delivered: count,
  bounced: count,
  hard_bounced: count,
  complained: count,
  opened: count,
  clicked: count,
  unsubscribed: count,
  failed: count,
  unconfirmed: count,
  suppressed: count,
  canceled: count,
  captured: count,
  waiting: count,
  delivery_rate: rate,
  bounce_rate: rate,
  complaint_rate: rate,
  open_rate: rate,
  click_rate: rate,
});

export const stats = named(
  "Stats",
  figures.extend({
    object: z.literal("stats"),
    from: time,
    to: time.describe("Exclusive."),
    tz: text,
    machines: z.boolean(),
    filter: z.object({ dimension, value: text }).nullable(),
    daily: z.array(figures.extend({ date: text })),
    by: dimension.nullable(),
    groups: z.array(figures.extend({ value: text })),
    has_more_groups: z.boolean(),
    top_links: z.array(z.object({ url: text, emails: count })),
    bounce_reasons: z.array(z.object({ reason: text, bounces: count, hard: count })),
  }),
);

export const statsOperations: Operations = {
  "GET /stats": { id: "getStats", summary: "Count recipients, in all and by day", query: querySchema, answer: stats },
};
