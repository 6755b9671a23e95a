export interface Position {
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 code units, as editors count. */
  column: number;
}

/** The only error that compiling or rendering throws. The message is a plain sentence, without the position. */
export class TemplateError extends Error implements Position {
  override readonly name = "TemplateError";
  readonly line: number;
  readonly column: number;

  constructor(message: string, position: Position = { line: 1, column: 1 }, options?: ErrorOptions) {
    super(message, options);
    this.line = position.line;
    this.column = position.column;
  }
}

export interface RenderContext {
  data: Record<string, unknown>;
  locale: string;
  timeZone: string;
  /** True for HTML bodies only. */
  escape: boolean;
  /** The rendered body, when rendering a layout. */
  slot?: string;
  /** Gives `cid:…` for a template's stored image, or throws. */
  embed(name: string): string;
}

export interface VariableUse extends Position {
  name: string;
}

export interface CompiledTemplate {
  /** The top-level data that it reads: each name once, at its first use. The slot is not among them. */
  variables: VariableUse[];
  /** The names of the images that it embeds by a literal. */
  images: string[];
  usesSlot: boolean;
  render(context: RenderContext): string;
}

export interface Engine {
  compile(source: string): CompiledTemplate;
}

export type EngineName = "liquid" | "blade";
