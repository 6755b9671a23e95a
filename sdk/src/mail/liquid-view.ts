import path from "node:path";
import { type Attachable, Attachment, isAttachable } from "./attachment.js";
import type { Body, RenderContext } from "./body.js";
import { folderDisk } from "./disk.js";
import { escapeHtml, MarkdownWithValues } from "./markdown.js";

async function renderFile(
  view: string,
  data: object,
  { views, embed }: RenderContext,
  write: (value: string) => string,
): Promise<string> {
  const { Liquid, toValue } = await import("liquidjs");
  const asText = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(asText).join("");
    return value instanceof Date ? value.toISOString() : String(toValue(value) ?? "");
  };
  const liquid = new Liquid({
    root: views,
    extname: ".liquid",
    outputEscape: (value) => write(asText(value)),
    // A misspelt name should stop the email, not leave a gap in it.
    strictVariables: true,
    strictFilters: true,
    lenientIf: true,
    // Models often compute their fields in getters.
    ownPropertyOnly: false,
  });
  const images = new Map<string, Attachment>();
  const besideViews = (file: string): Attachment => {
    const image = images.get(file) ?? Attachment.fromData(() => folderDisk(views)(file), path.basename(file));
    images.set(file, image);
    return image;
  };
  liquid.registerFilter("embed", (image: Attachable | string) =>
    embed(isAttachable(image) ? image : besideViews(image)),
  );
  return liquid.renderFile(view.endsWith(".liquid") ? view : `${view}.liquid`, data);
}

export function renderTextView(view: string, data: object, context: RenderContext): Promise<string> {
  return renderFile(view, data, context, String);
}

/** The view's name tells its language: `NAME.md` is Markdown, `NAME.txt` is text, and any other is HTML. */
export async function renderView(view: string, data: object, context: RenderContext): Promise<Body> {
  const extension = path.extname(view.replace(/\.liquid$/, ""));
  if (extension === ".txt") return { text: await renderTextView(view, data, context) };
  if (extension !== ".md") return { html: await renderFile(view, data, context, escapeHtml) };
  const markdown = new MarkdownWithValues();
  return markdown.render(await renderFile(view, data, context, (value) => markdown.hold(value)));
}
