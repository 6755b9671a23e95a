import { getTableColumns, type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgTable } from "drizzle-orm/pg-core";

// Rows travel as one JSON parameter. That has no limit on their number, and costs far less than a parameter per value.

type ColumnKey<Table extends PgTable> = keyof Table["$inferSelect"] & string;

const columnName = (key: string): string => `"${toSnakeCase(key)}"`;

function keysOf(rows: object[]): string[] {
  return Object.keys(rows[0] ?? {});
}

function recordset(table: PgTable, rows: object[]): SQL {
  const columns = getTableColumns(table);
  const definitions = keysOf(rows).map((key) => `"${key}" ${columns[key]?.getSQLType()}`);
  return sql`json_to_recordset(${JSON.stringify(rows)}::json) as given(${sql.raw(definitions.join(", "))})`;
}

/** An INSERT of at least one row. Every row has the same keys. */
export function insertRows<Table extends PgTable>(table: Table, rows: Table["$inferInsert"][]): SQL {
  const names = keysOf(rows).map(columnName).join(", ");
  return sql`insert into ${table} (${sql.raw(names)}) select * from ${recordset(table, rows)}`;
}

/** An UPDATE of at least one row, matched by the columns in `by`. Every row has the same keys. */
export function updateRows<Table extends PgTable>(
  table: Table,
  by: ColumnKey<Table>[],
  rows: Partial<Table["$inferSelect"]>[],
): SQL {
  const assignments = keysOf(rows)
    .filter((key) => !by.includes(key))
    .map((key) => `${columnName(key)} = given."${key}"`);
  const matches = by.map((key) => `target.${columnName(key)} = given."${key}"`);
  return sql`update ${table} as target set ${sql.raw(assignments.join(", "))}
    from ${recordset(table, rows)} where ${sql.raw(matches.join(" and "))}`;
}
