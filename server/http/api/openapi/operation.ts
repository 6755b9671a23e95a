import { z } from "zod";

export interface Operation {
  /** What generated clients call it. */
  id: string;
  summary: string;
  query?: z.ZodType;
  /** Request headers, each with what it does. */
  headers?: Record<string, string>;
  body?: z.ZodType;
  /** A schema for JSON, or else a media type. */
  answer: z.ZodType | string;
  status?: number;
  /** The least that a key must allow; `full` by default. */
  scope?: "none" | "send";
}

/** By method and path, as the router spells them: `GET /emails/:id`. */
export type Operations = Record<`${"GET" | "POST" | "PATCH" | "DELETE"} /${string}`, Operation>;

/** The schemas that the document gives a name, and refers to. */
export const names = new Map<z.core.$ZodType, string>();

export function named<Schema extends z.ZodType>(id: string, schema: Schema): Schema {
  names.set(schema, id);
  return schema;
}

export const text = z.string();
export const nullableText = text.nullable();
export const time = z.string().meta({ format: "date-time" });
export const count = z.number().meta({ type: "integer" });

export function listOf<Item extends z.ZodType>(item: Item): z.ZodType<{ has_more: boolean; data: z.output<Item>[] }> {
  return z.object({ object: z.literal("list"), has_more: z.boolean(), data: z.array(item) });
}

export const idempotencyHeader = {
  "Idempotency-Key": "For 24 hours, a repeat of this request does nothing and gets the first answer.",
};

export const errorAnswer = named(
  "Error",
  z.object({
    statusCode: count,
    name: text.describe("One of Resend's error names."),
    message: text,
    code: text
      .optional()
      .describe("`template_unavailable` when a send's template is missing, inactive or unpublished."),
    index: count.optional().describe("The email of a batch that is at fault, counted from 0."),
  }),
);
