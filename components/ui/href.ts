export type QueryValues = Partial<Record<string, string | number | Date | string[] | null>>;

/** Leaves out what is empty, and joins a list with commas. */
export function hrefWith(path: string, values: QueryValues): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    const text = value instanceof Date ? value.toISOString() : String(value ?? "");
    if (text) query.set(name, text);
  }
  // Commas and colons need no escape here, and a link is easier to read with them.
  const search = String(query).replaceAll("%2C", ",").replaceAll("%3A", ":");
  return search ? `${path}?${search}` : path;
}
