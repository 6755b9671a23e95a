import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { newSchemaName, testDatabaseUrl } from "@/testing/postgres";
import { scratchFolder } from "@/testing/scratch";
import { connect } from "./client";
import { checkServer, migrate } from "./migrate";

const shelves = 'CREATE TABLE "shelves" ("id" integer PRIMARY KEY);\n';
const books = 'CREATE TABLE "books" ("shelf" integer REFERENCES "public"."shelves"("id"));';

function release(...migrations) {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(path.join(folder, "meta"));
  const entries = migrations.map((sql, idx) => {
    writeFileSync(path.join(folder, `${idx}.sql`), sql);
    return { idx, when: idx, tag: `${idx}`, breakpoints: true };
  });
  writeFileSync(path.join(folder, "meta/_journal.json"), JSON.stringify({ entries }));
  return folder;
}

async function node(schema = newSchemaName()) {
  const connection = connect(await testDatabaseUrl(), schema);
  onTestFinished(() => connection.client.end());
  return connection;
}

async function tablesOf({ client, schema }) {
  const rows = await client`select tablename from pg_tables where schemaname = ${schema} order by 1`;
  return rows.map((row) => row.tablename);
}

describe("migrate", () => {
  it("applies only what is new, inside its own schema, and says so", async () => {
    const connection = await node();
    const said = [];
    expect(await migrate(connection, release(shelves))).toBe(1);
    expect(await migrate(connection, release(shelves, books), (line) => said.push(line))).toBe(1);
    expect(said).toEqual(["Migrating the database (step 2 of 2)…"]);
    expect(await tablesOf(connection)).toEqual(["books", "postroom_migrations", "shelves"]);
    expect(await tablesOf({ ...connection, schema: "public" })).not.toContain("shelves");
  });

  it("migrates once when nodes start together", async () => {
    const schema = newSchemaName();
    const folder = release(shelves, books);
    const nodes = [await node(schema), await node(schema), await node(schema)];
    const counts = await Promise.all(nodes.map((connection) => migrate(connection, folder)));
    expect(counts.sort()).toEqual([0, 0, 2]);
  });

  it("changes nothing when a step fails", async () => {
    const connection = await node();
    await expect(migrate(connection, release(shelves, "CREATE NONSENSE"))).rejects.toThrow("syntax error");
    expect(await tablesOf(connection)).toEqual([]);
  });

  it("refuses a database of a newer or a different release, but not other line endings", async () => {
    const connection = await node();
    await migrate(connection, release(shelves, books));
    await expect(migrate(connection, release(shelves))).rejects.toThrow("newer release");
    await expect(migrate(connection, release(shelves, "SELECT 1"))).rejects.toThrow("different migrations");
    expect(await migrate(connection, release(shelves.replace("\n", "\r\n"), books))).toBe(0);
  });

  it("refuses an old Postgres and other encodings", () => {
    expect(() => checkServer({ version: 140_012, encoding: "UTF8" })).toThrow("this is Postgres 14");
    expect(() => checkServer({ version: 150_000, encoding: "SQL_ASCII" })).toThrow("has SQL_ASCII");
    expect(() => checkServer({ version: 150_000, encoding: "UTF8" })).not.toThrow();
  });
});
