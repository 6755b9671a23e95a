import type { ReactNode } from "react";
import { Table, TableBody, TableHead, TableHeaderCell, TableRow } from "@/components/ui/table";

/** Members and invitations share their columns, so that the two line up. */
export function PeopleTable({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <Table label={label}>
      <TableHead>
        <TableRow>
          <TableHeaderCell>Person</TableHeaderCell>
          <TableHeaderCell className="sm:w-32">Role</TableHeaderCell>
          <TableHeaderCell className="sm:w-28">
            <span className="sr-only">Actions</span>
          </TableHeaderCell>
        </TableRow>
      </TableHead>
      <TableBody>{children}</TableBody>
    </Table>
  );
}
