export interface Word {
  /** Without the `@`, `->` or braces around it. */
  name: string;
  description: string;
}

export interface Callable extends Word {
  /** `name` is required, `name?` is optional, and `...name` takes any number. */
  parameters: string[];
}

export function words(descriptions: Record<string, string>): Word[] {
  return Object.entries(descriptions).map(([name, description]) => ({ name, description }));
}

/** From descriptions keyed by signature, such as `round(num, precision?)`. */
export function callables(descriptions: Record<string, string>): Callable[] {
  return words(descriptions).map(({ name: signature, description }) => {
    const [name = "", parameters] = signature.split(/[()]/);
    return { name, parameters: parameters ? parameters.split(", ") : [], description };
  });
}
