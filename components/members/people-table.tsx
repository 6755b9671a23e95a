import type { ReactNode } from "react";
import { ActionsHeaderCell, Table, TableBody, TableHead, TableHeaderCell, TableRow } from "@/components/ui/table";

/** Members and invitations share their columns, so that the two line up. */
export function PeopleTable({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <Table label={label}>
      <TableHead>
        <TableRow>
          <TableHeaderCell>Person</TableHeaderCell>
          <TableHeaderCell className="sm:w-32">Role</TableHeaderCell>
          <ActionsHeaderCell className="sm:w-28" />
        </TableRow>
      </TableHead>
      <TableBody>{children}</TableBody>
    </Table>
  );
}
