import type { Context } from "hono";
import { Refusal } from "@/lib/refusal";

/** Refuses a body that is too large before it has been read, when the client says how long it is. */
export async function readBody(context: Context, maxBytes: number, tooLarge?: string): Promise<Buffer> {
  const refusal = (): Refusal =>
    new Refusal("too_large", tooLarge ?? `The request is larger than the limit of ${maxBytes / 1024 / 1024} MB.`);
  const announced = context.req.header("content-length");
  if (announced !== undefined) {
    if (Number(announced) > maxBytes) throw refusal();
    return Buffer.from(await context.req.arrayBuffer());
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = context.req.raw.body?.getReader();
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    size += next.value.length;
    if (size > maxBytes) throw refusal();
    chunks.push(next.value);
  }
  return Buffer.concat(chunks);
}
