/** What each folder of the product may import besides itself and packages. */
export const MAY_IMPORT: Record<string, string[]> = {
  app: ["components", "lib"],
  components: ["lib"],
  server: ["lib", "db"],
  lib: ["db"],
  db: [],
  "sdk/src": [],
};

/**
 * The subjects of `lib/`, from the bottom up. Each may import only those before it, so they cannot form a cycle. The
 * files directly in `lib/` come before all of them. docs/architecture.md describes the layers.
 */
export const LAYERS: Record<string, string[]> = {
  formats: ["addresses", "mime", "csv", "search", "recipients"],
  outside: ["network", "providers", "config", "user-urls", "storage", "unsubscribe"],
  people: ["access", "audit", "tenants", "accounts"],
  "set-up": ["mailers", "queue", "streams", "pace", "templates"],
  log: ["stats", "suppressions", "webhooks-out", "events", "emails"],
  traffic: ["tracking", "delivery", "webhooks-in"],
  upkeep: ["bulk", "previews", "privacy", "retention", "backup", "health", "alerts", "metrics", "doctor", "demo"],
};
