import { sql } from "drizzle-orm";
import { db } from "@/db/client";
import { unpack } from "@/db/packing";

/** Every row of every table as text, with stored bytes made readable, for showing that something is nowhere. */
export async function dumpTables(): Promise<Record<string, string[]>> {
  const tables = await db().execute<{ name: string }>(
    sql`select tablename as name from pg_tables where schemaname = current_schema()`,
  );
  const dump: Record<string, string[]> = {};
  for (const { name } of tables) {
    const rows = await db().execute<{ text: string }>(
      sql`select each::text as text from ${sql.identifier(name)} each order by 1`,
    );
    const readable = (bytes: Buffer) => (name === "email_contents" ? unpack(bytes) : bytes).toString("latin1");
    dump[name] = rows.map(({ text }) =>
      text.replace(/\\\\x([0-9a-f]+)/g, (_, hex) => readable(Buffer.from(hex, "hex"))),
    );
  }
  return dump;
}

export async function tablesHolding(text: string): Promise<string[]> {
  const holds = (row: string) => row.toLowerCase().includes(text.toLowerCase());
  return Object.entries(await dumpTables())
    .flatMap(([name, rows]) => (rows.some(holds) ? [name] : []))
    .sort();
}
