import { expect, it } from "vitest";
import { formatTable } from "./output";

it("aligns a table, and keeps stored text from steering the terminal", () => {
  const rows = [
    { name: "welcome", sent: 12_000, note: null },
    { name: "a\u001b[2J\nb", sent: 7, note: "new" },
  ];
  expect(formatTable(rows, { Name: (row) => row.name, Sent: (row) => row.sent, Note: (row) => row.note })).toBe(
    ["Name      Sent  Note", "welcome  12000", "a [2J b      7  new"].join("\n"),
  );
});
