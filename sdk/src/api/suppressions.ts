import { NotFoundError } from "../errors.js";
import { type Http, route } from "./http.js";
import { everyItem, type List, type Paging } from "./list.js";

export type SuppressionReason = "hard_bounce" | "complaint" | "unsubscribe" | "manual";

export interface Suppression {
  id: string;
  /** An address, or a whole domain. */
  email: string;
  reason: SuppressionReason;
  stream: string | null;
  template: string | null;
  detail: string | null;
  /** The email that caused it. */
  source_id: string | null;
  created_at: string;
  created_by: string | null;
}

/** With neither, an entry blocks all mail. */
export interface SuppressionScope {
  stream?: string;
  template?: string;
}

export interface SuppressionFilter extends SuppressionScope {
  q?: string;
  reason?: SuppressionReason;
}

export interface SuppressionFields extends SuppressionScope {
  reason?: SuppressionReason;
  /** Becomes the entry's `detail`. */
  note?: string;
}

export class Suppressions {
  constructor(private readonly http: Http) {}

  list(query: SuppressionFilter & Paging = {}): Promise<List<Suppression>> {
    return this.http.json("GET", "/suppressions", { query });
  }

  all(filter: SuppressionFilter = {}): AsyncGenerator<Suppression> {
    return everyItem((paging) => this.list({ ...filter, ...paging }));
  }

  /** The address's own entry, or undefined if it has none. */
  async find(email: string): Promise<Suppression | undefined> {
    try {
      return await this.http.json("GET", route`/suppressions/${email}`);
    } catch (error) {
      if (error instanceof NotFoundError && error.code === "not_found") return undefined;
      throw error;
    }
  }

  add(email: string, options: SuppressionFields = {}): Promise<Suppression> {
    return this.http.json("POST", "/suppressions", { body: { ...options, email } });
  }

  async remove(email: string, only: SuppressionScope = {}): Promise<{ lifted: number }> {
    return this.http.json("DELETE", route`/suppressions/${email}`, { query: only });
  }

  /** Up to 1,000, all or none. */
  addBatch(emails: readonly string[], options: SuppressionFields = {}): Promise<{ data: Suppression[] }> {
    return this.http.json("POST", "/suppressions/batch/add", { body: { ...options, emails } });
  }

  /** Up to 1,000. Gives the entries that were lifted. */
  removeBatch(emails: readonly string[], only: SuppressionScope = {}): Promise<{ data: Suppression[] }> {
    return this.http.json("POST", "/suppressions/batch/remove", { body: { ...only, emails } });
  }
}
