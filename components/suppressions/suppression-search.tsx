"use client";

import { Search } from "lucide-react";
import Form from "next/form";
import type { ReactNode } from "react";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { ReasonOptions } from "./options";

/** The keys reset a control when the URL changes by other means, such as the back button. */
export function SuppressionSearch({ q, reason }: { q: string; reason: string }): ReactNode {
  return (
    <search>
      <Form action="/suppressions" prefetch={false} className="mb-3 flex flex-wrap gap-2">
        <Input
          key={`q ${q}`}
          type="search"
          name="q"
          aria-label="Search suppressions"
          placeholder="Address or domain"
          icon={<Search />}
          defaultValue={q}
          autoFocus={q !== ""}
          autoComplete="off"
          className="min-w-0 flex-1 basis-56 sm:max-w-sm"
          onChange={({ target }) => q && !target.value && target.form?.requestSubmit()}
        />
        <Select
          key={`reason ${reason}`}
          name="reason"
          aria-label="Filter by reason"
          defaultValue={reason}
          onChange={({ target }) => target.form?.requestSubmit()}
        >
          <option value="">Any reason</option>
          <ReasonOptions />
        </Select>
      </Form>
    </search>
  );
}
