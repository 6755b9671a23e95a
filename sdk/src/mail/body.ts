import type { Attachable } from "./attachment.js";

export interface Body {
  html?: string | undefined;
  text?: string | undefined;
}

export interface RenderHelpers {
  /** Attaches an image inline, and gives the URL for its `src`. */
  embed(image: Attachable): string;
}

export interface RenderContext extends RenderHelpers {
  /** The folder of the Liquid views. */
  views: string;
}

/** Gives HTML, or both bodies. */
export type RenderFunction<Data> = (data: Data, helpers: RenderHelpers) => string | Body | Promise<string | Body>;
