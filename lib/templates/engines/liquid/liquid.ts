import { LiquidError, Parser, type Template, type TopLevelToken, TypeGuards, toValueSync } from "liquidjs";
import { Budget } from "../budget";
import type { CompiledTemplate, Engine, RenderContext, TemplateError } from "../engine";
import { limits } from "../limits";
import { Fault, quote, Source, tooDeep, tooLongTag, tooManyTags, tooMuchCode } from "../source";
import { Inspection, unknownFilter } from "./inspect";
import { Markup } from "./markup";
import { guardRange } from "./ranges";
import { BoundedEmitter, fileTags, sandbox } from "./sandbox";
import { Scope } from "./scope";
import { reworded } from "./wording";

const slotName = "content";

class BoundedParser extends Parser {
  private depth = 0;
  private tags = 0;

  override parseTokens(tokens: TopLevelToken[]): Template[] {
    const tags = tokens.filter((token) => !TypeGuards.isHTMLToken(token));
    this.tags += tags.length;
    if (this.tags > limits.tags) throw new Fault(tooManyTags);
    if (tags.reduce((sum, tag) => sum + tag.size(), 0) > limits.codeLength) throw new Fault(tooMuchCode);
    return super.parseTokens(tokens);
  }

  override parseToken(token: TopLevelToken, rest: TopLevelToken[]): ReturnType<Parser["parseToken"]> {
    const problem = this.problemWith(token);
    if (problem) throw new Misplaced(problem, token.begin);
    this.depth++;
    const template = super.parseToken(token, rest);
    this.depth--;
    return template;
  }

  private problemWith(token: TopLevelToken): string | undefined {
    if (this.depth > limits.depth) return tooDeep;
    if (!TypeGuards.isHTMLToken(token) && token.size() > limits.expressionLength) return tooLongTag;
    if (!TypeGuards.isTagToken(token) || sandbox.tags[token.name]) return undefined;
    if (fileTags.includes(token.name)) {
      return `The tag "${token.name}" is not available, because templates cannot read files. Put shared markup in a layout.`;
    }
    if (/^el(?:se)?if$/.test(token.name)) return `Write "elsif" in place of ${quote(token.name)}.`;
    if (/^(end|else$|elsif$|when$)/.test(token.name))
      return `The tag ${quote(token.name)} does not belong to an open block.`;
    return `There is no tag named ${quote(token.name)}.`;
  }
}

class Misplaced extends Fault {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

function explain(thrown: unknown, source: Source): TemplateError {
  const cause = thrown instanceof LiquidError ? (thrown.originalError ?? thrown) : thrown;
  if (cause instanceof Misplaced) return source.error(cause.message, cause.offset);
  if (!(thrown instanceof LiquidError)) return source.locate(thrown, 0);
  const { token } = thrown;
  const offset = token.input === source.text ? token.begin : 0;
  const message = thrown.message.replace(/, line:\d+, col:\d+$/, "");
  const filter = /^undefined filter: (.*)/.exec(message)?.[1];
  if (filter) {
    const use = [...source.text.slice(offset).matchAll(/\|\s*([\w-]+)/g)].find((found) => found[1] === filter);
    return source.error(unknownFilter(filter), offset + (use ? use.index + use[0].length - filter.length : 0));
  }
  const plain = reworded(message);
  if (plain) return source.error(plain, offset);
  return source.locate(cause === thrown ? new Fault(message) : cause, offset);
}

function render(templates: Template[], context: RenderContext): string {
  const values = { ...context.data };
  if (context.slot !== undefined) values[slotName] = context.escape ? new Markup(context.slot) : context.slot;
  const output = new BoundedEmitter();
  toValueSync(sandbox.renderer.renderTemplates(templates, new Scope(sandbox, context, new Budget(), values), output));
  return output.buffer;
}

function compile(text: string): CompiledTemplate {
  const source = new Source(text);
  const explained = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (thrown) {
      throw explain(thrown, source);
    }
  };
  const templates = explained(() => new BoundedParser(sandbox).parse(text));
  const { reads, images, ranges } = explained(() => new Inspection(source, templates));
  ranges.forEach(guardRange);
  const usesSlot = reads.delete(slotName);
  return {
    variables: source.variableUses(reads),
    images: [...images],
    usesSlot,
    render: (context) => explained(() => render(templates, context)),
  };
}

export const liquid: Engine = { compile };
