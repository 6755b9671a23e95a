import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import path from "node:path";

export interface Account {
  uid: number;
  gid: number;
}

const NOBODY: Account = { uid: 65534, gid: 65534 };

function lookUp(name: string): Account | undefined {
  const id = (flag: string): number => Number(execFileSync("id", [flag, name], { stdio: "pipe", encoding: "utf8" }));
  try {
    return { uid: id("-u"), gid: id("-g") };
  } catch {
    return undefined;
  }
}

/**
 * Postgres refuses to run as root, so root runs it as someone else: whoever owns the first of `folders` that is not
 * root's, or a user named `postroom`, or `nobody`. Everyone else runs it as themselves, and gets undefined.
 */
export function unprivilegedAccount(folders: string[]): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owned = folders.map((folder) => statSync(folder, { throwIfNoEntry: false })).find((found) => found?.uid);
  return owned ? { uid: owned.uid, gid: owned.gid } : (lookUp("postroom") ?? NOBODY);
}

/** Whether the account may pass through `folder` and every folder above it. */
export function canReach(account: Account, folder: string): boolean {
  const { uid, gid, mode } = statSync(folder);
  const searchBit = uid === account.uid ? 0o100 : gid === account.gid ? 0o010 : 0o001;
  const parent = path.dirname(folder);
  return (mode & searchBit) !== 0 && (parent === folder || canReach(account, parent));
}
