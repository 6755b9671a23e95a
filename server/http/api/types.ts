import { Hono } from "hono";
import { templateDeclarations } from "@/lib/templates/declarations";
import type { ApiEnv } from "./request";

export const typeRoutes = new Hono<ApiEnv>().get("/", async (context) =>
  context.text(await templateDeclarations(context.var.actor)),
);
