export interface List<Item> {
  object: "list";
  has_more: boolean;
  data: Item[];
}

export interface Paging {
  /** 1 to 100; 20 by default. */
  limit?: number;
  /** An id: gives the older items that follow it. */
  after?: string;
  /** An id: gives the newer items that lead up to it. */
  before?: string;
}

export async function* everyItem<Item extends { id: string }>(
  page: (paging: Paging) => Promise<List<Item>>,
): AsyncGenerator<Item> {
  for (let after: string | undefined, more = true; more; ) {
    const { data, has_more } = await page({ limit: 100, after });
    yield* data;
    after = data.at(-1)?.id;
    more = has_more && after !== undefined;
  }
}
