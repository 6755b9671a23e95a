"use client";

import type { ReactNode } from "react";
import { useUrlQuery } from "@/components/ui/use-url-query";
import { SearchBox } from "../search-box";
import type { EmailQuery } from "./email-href";

export function RecipientSearch({ loaded }: { loaded: EmailQuery }): ReactNode {
  const { query, setQuery, isLoading } = useUrlQuery(loaded);
  return (
    <SearchBox
      label="Find a recipient"
      placeholder="Address or status"
      value={query.recipient ?? ""}
      isLoading={isLoading}
      onSearch={(recipient) => setQuery({ view: query.view, recipient }, "replace")}
    />
  );
}
