import { readFileSync, statSync } from "node:fs";
import { refuseDsn } from "./dsn-syntax";

const MAX_FILE_BYTES = 1024 * 1024;

/** A DSN's options. It notes which ones were asked for, so that any other can be refused. */
export class DsnOptions {
  private readonly known = new Set<string>();

  constructor(
    private readonly values: Map<string, string>,
    private readonly allowFiles: boolean,
  ) {}

  text(name: string): string | undefined {
    this.known.add(name);
    return this.values.get(name);
  }

  number(name: string): number | undefined {
    const value = this.text(name);
    return value === undefined ? undefined : Number(value);
  }

  flag(name: string): boolean | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    if (/^(1|true|yes|on)$/i.test(value)) return true;
    if (/^(0|false|no|off)$/i.test(value)) return false;
    throw refuseDsn(`is not valid: ${name} must be true or false.`);
  }

  /** The text of the file that the option names. */
  file(name: string): string | undefined {
    const path = this.text(name);
    if (path === undefined) return undefined;
    if (!this.allowFiles) throw refuseDsn(`may use ${name} only in the server's own settings.`);
    try {
      const stats = statSync(path);
      if (stats.isFile() && stats.size <= MAX_FILE_BYTES) return readFileSync(path, "utf8");
    } catch (error) {
      throw refuseDsn(`names a ${name} that cannot be read (${(error as NodeJS.ErrnoException).code}).`);
    }
    throw refuseDsn(`names a ${name} that is not a file of at most 1 MB.`);
  }

  refuseUnknown(): void {
    const unknown = [...this.values.keys()].find((name) => !this.known.has(name));
    if (unknown === undefined) return;
    const known = [...this.known].sort().join(", ") || "no options";
    throw refuseDsn(`has the unknown option ${unknown}. This kind of mailer takes ${known}.`);
  }
}
