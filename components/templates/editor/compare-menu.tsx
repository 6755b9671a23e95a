"use client";

import { Columns2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Menu, MenuLabel, MenuRadioGroup, MenuRadioItem } from "@/components/ui/menu";
import { localeName } from "../wording";

interface CompareMenuProps {
  /** Those other than the one being edited. */
  locales: string[];
  value?: string;
  onChange: (locale?: string) => void;
}

export function CompareMenu({ locales, value = "", onChange }: CompareMenuProps): ReactNode {
  if (locales.length === 0) return null;
  return (
    <Menu
      align="end"
      trigger={
        <Button variant="ghost">
          <Columns2 />
          <span className="@max-md:sr-only">Side by side</span>
        </Button>
      }
    >
      <MenuLabel>Show beside this locale</MenuLabel>
      <MenuRadioGroup value={value} onValueChange={(locale) => onChange(locale || undefined)}>
        <MenuRadioItem value="">Nothing</MenuRadioItem>
        {locales.map((locale) => (
          <MenuRadioItem key={locale} value={locale}>
            {localeName(locale)}
          </MenuRadioItem>
        ))}
      </MenuRadioGroup>
    </Menu>
  );
}
