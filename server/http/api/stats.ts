import { Hono } from "hono";
import { z } from "zod";
import { parseStatsQuery } from "@/lib/stats/query";
import { readStatsReport } from "@/lib/stats/report";
import { type ApiEnv, readQuery } from "./request";

export const statsRoutes = new Hono<ApiEnv>().get("/", async (context) => {
  const query = parseStatsQuery(readQuery(context, z.record(z.string(), z.string())));
  return context.json(await readStatsReport(context.var.actor, query));
});
