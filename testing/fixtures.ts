import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** A folder of third-party fixtures, which are kept beside the project. Null where it is absent: skip the test then. */
export function sharedFixtures(subfolder: string): string | null {
  const folder = resolve(import.meta.dirname, "../../shared/fixtures", subfolder);
  return existsSync(folder) ? folder : null;
}
