import { type Engine, type RenderContext, TemplateError } from "@/lib/templates/engines/engine";

/** Renders an English HTML body in UTC, for a template whose only image is logo.png. */
export function renderer(engine: Engine) {
  return (source: string, data: RenderContext["data"] = {}, context: Partial<RenderContext> = {}): string =>
    engine.compile(source).render({
      data,
      locale: "en",
      timeZone: "UTC",
      escape: true,
      embed(name) {
        if (name !== "logo.png") throw new Error(`There is no image named ${name}.`);
        return "cid:logo";
      },
      ...context,
    });
}

/** The result, or the TemplateError as `line:column message`. Any other error is thrown on. */
export function outcome<Result>(work: () => Result): { result?: Result; error?: string } {
  try {
    return { result: work() };
  } catch (thrown) {
    if (!(thrown instanceof TemplateError)) throw thrown;
    // The engines wrap whatever is thrown, which would hide a fault of our own from the tests.
    if (thrown.cause instanceof TypeError || thrown.cause instanceof ReferenceError) throw thrown.cause;
    return { error: `${thrown.line}:${thrown.column} ${thrown.message}` };
  }
}
