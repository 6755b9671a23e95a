import { chmodSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** An empty folder, which the caller removes. The unprivileged user that runs Postgres for root may enter it. */
export function scratchFolder(): string {
  const folder = mkdtempSync(path.join(tmpdir(), "postroom-test-"));
  chmodSync(folder, 0o755);
  return folder;
}

/** Whether an environment variable is one of Postroom's settings. */
export function isSetting(name: string): boolean {
  return /^(POSTROOM_.*|NEXTAUTH_.*|DATABASE_URL|PORT)$/.test(name);
}
