/** A record of your application that emails can be found by. */
export interface Referable {
  /** Such as `order:42`. */
  toMailRef(): string;
}

export type Ref = string | Referable;

export function refText(ref: Ref): string {
  return typeof ref === "string" ? ref : ref.toMailRef();
}

function isReferable(value: unknown): value is Referable {
  return typeof (value as Partial<Referable> | null | undefined)?.toMailRef === "function";
}

/** Those of the values, and of the items of arrays among them, that offer a ref. */
export function referablesAmong(values: unknown[]): Referable[] {
  return values.flat().filter(isReferable);
}
