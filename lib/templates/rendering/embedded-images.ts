import type { AppliedLayout, ImageRef, TemplateContent } from "../types";

const CID_URL = /\bcid:([\w.-]+)/g;

/** A template's image hides its layout's image of the same name. */
export function availableImages(content: Pick<TemplateContent, "images">, layout: AppliedLayout | null): ImageRef[] {
  const own = content.images;
  return [...own, ...(layout?.images ?? []).filter((image) => !own.some(({ name }) => name === image.name))];
}

/** Blade embeds by path, of which only the file's name counts here. */
export function findImage(images: ImageRef[], path: string): ImageRef | undefined {
  const wanted = path.split(/[/\\]/).at(-1);
  return images.find(({ name }) => name === wanted);
}

/** Only these are sent: any other would show as a stray attachment. */
export function imagesShownIn(html: string, images: ImageRef[]): ImageRef[] {
  if (images.length === 0) return [];
  const shown = new Set(Array.from(html.matchAll(CID_URL), ([, name]) => name));
  return images.filter(({ name }) => shown.has(name));
}

export function replaceImageUrls(html: string, urlFor: (name: string) => string | undefined): string {
  return html.replace(CID_URL, (url, name: string) => urlFor(name) ?? url);
}
