import { z } from "zod";
import { findProblems } from "@/lib/templates/problems/find-problems";
import { content, data } from "../../input";
import { question } from "../question";

export const POST = question(
  z.object({
    content,
    key: z.string().optional(),
    data: data.optional(),
    reviewedLocales: z.array(z.string()).optional(),
  }),
  (actor, input) => findProblems(actor, { ...input, notes: true }),
);
