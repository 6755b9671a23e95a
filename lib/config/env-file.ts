import { readFileSync } from "node:fs";
import { parseEnv } from "node:util";
import { Refusal } from "@/lib/refusal";

/** Windows editors and PowerShell save UTF-16, or UTF-8 with a byte order mark, which the decoder drops. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Adds the settings of `.env` (or POSTROOM_ENV_FILE) to `env`. What `env` already has wins. */
export function loadEnvFile(env: Record<string, string | undefined> = process.env): void {
  const file = env.POSTROOM_ENV_FILE || ".env";
  let bytes: Buffer;
  try {
    bytes = readFileSync(/* turbopackIgnore: true */ file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!env.POSTROOM_ENV_FILE && (code === "ENOENT" || code === "EISDIR")) return;
    throw new Refusal("invalid", `The settings file ${file} cannot be read (${code}).`);
  }
  const settings = parseEnv(decode(bytes).replace(/\r\n?/g, "\n"));
  for (const [name, value] of Object.entries(settings)) env[name] ??= value;
}
