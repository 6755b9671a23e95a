import { createHash } from "node:crypto";
import { and, eq, inArray } from "drizzle-orm";
import { LRUCache } from "lru-cache";
import { db } from "@/db/client";
import { templateImages } from "@/db/schema/templates";
import { type Actor, authorize } from "@/lib/access/actor";
import { Refusal } from "@/lib/refusal";
import { templateLimits } from "./limits";
import type { ImageRef } from "./types";
import { isKey } from "./validation";

export interface TemplateImage extends ImageRef {
  contentType: string;
  content: Buffer;
}

type StoredImage = Omit<TemplateImage, keyof ImageRef>;

/** Told by their first bytes, not their names. SVG is left out: it can hold scripts, and Gmail does not show it. */
const signatures: [contentType: string, hex: RegExp][] = [
  ["image/png", /^89504e470d0a1a0a/],
  ["image/jpeg", /^ffd8ff/],
  ["image/gif", /^47494638/],
  ["image/webp", /^52494646.{8}57454250/],
];

const cache = new LRUCache<string, StoredImage>({
  maxSize: 32 * 1024 * 1024,
  sizeCalculation: (image): number => image.content.length,
});

/** Stores the bytes. Put the result into a template's or a layout's `images`, and save that. */
export async function uploadImage(actor: Actor, image: { name: string; content: Buffer }): Promise<ImageRef> {
  authorize(actor, "edit templates");
  const { name, content } = image;
  if (!isKey(name))
    throw new Refusal(
      "invalid",
      `Rename "${name.slice(0, 100)}": use only letters, digits, ".", "_" and "-".`,
      "images",
    );
  if (content.length > templateLimits.imageBytes)
    throw new Refusal("too_large", `The image "${name}" is larger than 2 MB.`, "images");
  const [contentType] = signatures.find(([, hex]) => hex.test(content.toString("hex", 0, 12))) ?? [];
  if (!contentType) throw new Refusal("invalid", `"${name}" is not a PNG, JPEG, GIF or WebP image.`, "images");
  const digest = createHash("sha256").update(content).digest("hex");
  await db()
    .insert(templateImages)
    .values({ tenantId: actor.tenantId, digest, contentType, content })
    .onConflictDoNothing();
  return { name, digest };
}

export async function getImages(actor: Actor, images: ImageRef[]): Promise<TemplateImage[]> {
  authorize(actor, "read templates");
  return loadImages(actor.tenantId, images);
}

/** For callers in this folder, which have authorised already. Refuses an image that the tenant never uploaded. */
export async function loadImages(tenantId: number, images: ImageRef[]): Promise<TemplateImage[]> {
  const found = new Map(images.map(({ digest }) => [digest, cache.get(`${tenantId}:${digest}`)]));
  const wanted = [...found].filter(([, image]) => !image).map(([digest]) => digest);
  if (wanted.length > 0) {
    const rows = await db()
      .select()
      .from(templateImages)
      .where(and(eq(templateImages.tenantId, tenantId), inArray(templateImages.digest, wanted)));
    for (const { digest, contentType, content } of rows) {
      found.set(digest, { contentType, content });
      cache.set(`${tenantId}:${digest}`, { contentType, content });
    }
  }
  return images.map((ref) => {
    const image = found.get(ref.digest);
    if (!image) throw new Refusal("invalid", `The image "${ref.name}" has not been uploaded.`, "images");
    return { ...ref, ...image };
  });
}

export function dataUri({ contentType, content }: TemplateImage): string {
  return `data:${contentType};base64,${content.toString("base64")}`;
}
