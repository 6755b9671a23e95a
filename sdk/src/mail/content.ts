import type { TemplateData, TemplateKey } from "../register.js";
import { type Attachable, isAttachable } from "./attachment.js";
import type { Body, RenderContext, RenderFunction, RenderHelpers } from "./body.js";
import { renderTextView, renderView } from "./liquid-view.js";
import { MarkdownWithValues } from "./markdown.js";

/** Content that your application renders. */
export interface LocalContent {
  readonly kind: "local";
  render(context: RenderContext): Promise<Body>;
}

export interface TemplateOptions {
  locale?: string | undefined;
  /** Sent instead when the template is missing, inactive or unpublished. */
  fallback?: { subject?: string | undefined; content: LocalContent } | undefined;
}

/** Content that Postroom renders. */
export interface TemplateContent extends TemplateOptions {
  readonly kind: "template";
  readonly key: string;
  readonly data: unknown;
}

export type Content = LocalContent | TemplateContent;

/** The data may be left out only where the template requires none. */
type TemplateArguments<Key extends TemplateKey> =
  Record<never, never> extends TemplateData<Key>
    ? [data?: TemplateData<Key>, options?: TemplateOptions]
    : [data: TemplateData<Key>, options?: TemplateOptions];

const local = (render: LocalContent["render"]): LocalContent => ({ kind: "local", render });

/** Give a function to embed images. Nothing in the HTML is escaped. */
function html(source: string | ((helpers: RenderHelpers) => string | Promise<string>), text?: string): LocalContent {
  return local(async (context) => ({ html: typeof source === "string" ? source : await source(context), text }));
}

function text(source: string): LocalContent {
  return local(async () => ({ text: source }));
}

/** Gives both an HTML and a text body. As a template tag, it keeps each value as text and embeds attachments. */
function markdown(
  source: string | TemplateStringsArray,
  ...values: (string | number | URL | Attachable)[]
): LocalContent {
  return local(({ embed }) => {
    const document = new MarkdownWithValues();
    const words = values.map((value) => document.hold(isAttachable(value) ? embed(value) : String(value)));
    return document.render(typeof source === "string" ? source : String.raw({ raw: source }, ...words));
  });
}

/** A Liquid file in the client's `views` folder. `text` names a second one, for the text body. */
function view(name: string, data?: object, options?: { text?: string }): LocalContent;
/** Any function that renders, such as one that calls React Email. */
function view<Data>(render: RenderFunction<Data>, data: NoInfer<Data>): LocalContent;
function view(
  source: string | RenderFunction<object>,
  data: object = {},
  options: { text?: string } = {},
): LocalContent {
  return local(async (context) => {
    const made = await (typeof source === "string" ? renderView(source, data, context) : source(data, context));
    const body = typeof made === "string" ? { html: made } : made;
    return options.text ? { ...body, text: await renderTextView(options.text, data, context) } : body;
  });
}

/** A template that is stored in Postroom. */
function template<Key extends TemplateKey>(key: Key, ...[data, options]: TemplateArguments<Key>): TemplateContent {
  return { kind: "template", key, data: data ?? {}, ...options };
}

export const Content = { html, text, markdown, view, template };
