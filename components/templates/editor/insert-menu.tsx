"use client";

import { Braces, ChevronDown, ImageIcon } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem, MenuLabel, MenuSeparator } from "@/components/ui/menu";
import type { TemplateContent } from "@/lib/templates/types";
import { describeValue } from "../monaco/suggestions";
import { blockSnippets, imageSnippet, variableSnippet } from "./snippets";

interface InsertMenuProps {
  content: Pick<TemplateContent, "engine" | "variables" | "images">;
  /** Whether the cursor is in HTML. */
  isHtml: boolean;
  onInsert: (snippet: string) => void;
}

/** Writes the syntax for those who do not know it. */
export function InsertMenu({ content: { engine, variables, images }, isHtml, onInsert }: InsertMenuProps): ReactNode {
  const chosen = useRef<string>(undefined);

  /** The menu would take the focus back from the editor if the insertion came any sooner. */
  function insertOnceClosed(event: Event): void {
    if (chosen.current === undefined) return;
    event.preventDefault();
    onInsert(chosen.current);
    chosen.current = undefined;
  }

  const item = (key: string, snippet: string, label: ReactNode): ReactNode => (
    <MenuItem
      key={key}
      onSelect={() => {
        chosen.current = snippet;
      }}
    >
      {label}
    </MenuItem>
  );

  return (
    <Menu
      align="end"
      className="w-72"
      onCloseAutoFocus={insertOnceClosed}
      trigger={
        <Button variant="ghost">
          <Braces />
          Insert
          <ChevronDown />
        </Button>
      }
    >
      {variables.length > 0 && <MenuLabel>Variables</MenuLabel>}
      {variables.map((variable) =>
        item(
          variable.name,
          variableSnippet(engine, variable),
          <>
            <code>{variable.name}</code>
            <span className="ml-auto truncate text-faint">{describeValue(variable.example ?? "")}</span>
          </>,
        ),
      )}
      {variables.length > 0 && <MenuSeparator />}
      {blockSnippets(engine).map((block) => (isHtml || !block.isHtml) && item(block.label, block.snippet, block.label))}
      {isHtml && images.length > 0 && <MenuSeparator />}
      {isHtml &&
        images.map(({ name }) =>
          item(
            name,
            imageSnippet(name),
            <>
              <ImageIcon />
              <span className="truncate">{name}</span>
            </>,
          ),
        )}
    </Menu>
  );
}
