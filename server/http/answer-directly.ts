import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import type { Context } from "hono";

/** A 200 written straight to the socket, for the busiest routes. A `Response` would make a web stream for a few bytes. */
export function answerDirectly(
  context: Context,
  body: string | Uint8Array<ArrayBuffer>,
  headers: Record<string, string>,
): Response {
  const { outgoing }: Partial<HttpBindings> = context.env ?? {};
  if (!outgoing) return new Response(body, { headers });
  outgoing.writeHead(200, { ...headers, "content-length": Buffer.byteLength(body) }).end(body);
  return RESPONSE_ALREADY_SENT;
}
