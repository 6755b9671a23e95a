import { mkdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { parseArgs } from "node:util";
import { Postroom } from "./postroom.js";

const USAGE = `Usage: postroom-sdk types [options]

Writes TypeScript types for the templates of the API key's tenant.
The key, of scope full, is read from POSTROOM_KEY.

Options:
  --out <file>  where to write them (default: postroom-templates.d.ts)
  --check       write nothing, and fail if the file is out of date
  --url <url>   Postroom's address (default: POSTROOM_URL, or http://127.0.0.1:3000)
  -h, --help    print this`;

const options = {
  out: { type: "string", default: "postroom-templates.d.ts" },
  check: { type: "boolean" },
  url: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

async function writeTypes({ out, check, url }: { out: string; check?: boolean; url?: string }): Promise<string> {
  const declarations = await new Postroom({ url }).templates.types();
  if (check) {
    const present = await readFile(out, "utf8").catch(() => "");
    if (present.replaceAll("\r\n", "\n") !== declarations) throw new Error(`${out} is missing or out of date.`);
    return `${out} is up to date.`;
  }
  await mkdir(path.dirname(out), { recursive: true });
  await writeFile(out, declarations);
  return `Wrote ${out}.`;
}

/** Gives the exit status: 1 for a failure, 2 for a mistake in the command. */
export async function runCommand(args: string[]): Promise<number> {
  let understood = false;
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (!values.help && positionals.join(" ") !== "types") throw new Error("The only command is `types`.");
    understood = true;
    console.log(values.help ? USAGE : await writeTypes(values));
    return 0;
  } catch (error) {
    console.error((error as Error).message);
    if (understood) return 1;
    console.error(`\n${USAGE}`);
    return 2;
  }
}
