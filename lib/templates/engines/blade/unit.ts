import type { TemplateError } from "../engine";
import type { Source } from "../source";
import { type Node, parseStatement, SyntaxFault } from "./php/syntax";
import type { Code } from "./scanner";

/** What compiling learns about a template as a whole. */
export class Unit {
  /** The offset of the first read of each variable that comes from data. */
  readonly reads = new Map<string, number>();
  readonly images = new Set<string>();
  private readonly assigned = new Set<string>();
  private readonly locals: string[] = [];

  constructor(readonly source: Source) {}

  noteRead(name: string, at: number): void {
    if (!this.assigned.has(name) && !this.locals.includes(name) && !this.reads.has(name)) this.reads.set(name, at);
  }

  noteAssigned(name: string): void {
    this.assigned.add(name);
  }

  withLocals<Result>(names: string[], compile: () => Result): Result {
    this.locals.push(...names);
    const result = compile();
    this.locals.length -= names.length;
    return result;
  }
}

/** The PHP of one echo or directive, parsed after being wrapped into a statement. */
export class Snippet {
  readonly statement: Node;

  constructor(
    readonly unit: Unit,
    private readonly code: Code,
    private readonly before: string,
    after: string,
  ) {
    try {
      this.statement = parseStatement(`${before}${code.text}\n${after}`);
    } catch (thrown) {
      throw unit.source.locate(thrown, code.locate(thrown instanceof SyntaxFault ? thrown.offset - before.length : 0));
    }
  }

  at(node: Node): number {
    return this.code.locate((node.loc?.start.offset ?? 0) - this.before.length);
  }

  error(message: string, node: Node): TemplateError {
    return this.unit.source.error(message, this.at(node));
  }
}
