import { randomBytes } from "node:crypto";
import { ensureServer } from "@/db/embedded/server";

/** The URL of this run's throw-away Postgres, or of the server named by TEST_DATABASE_URL. */
export async function testDatabaseUrl(): Promise<string> {
  if (process.env.TEST_DATABASE_URL) return process.env.TEST_DATABASE_URL;
  if (!process.env.TEST_POSTGRES_DIR) throw new Error("testing/global-setup.ts has not run.");
  return ensureServer(process.env.TEST_POSTGRES_DIR, { disposable: true });
}

export function newSchemaName(): string {
  return `test_${randomBytes(6).toString("hex")}`;
}
