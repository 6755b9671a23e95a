"use client";

import { type ReactNode, useMemo } from "react";
import { SegmentedControl } from "@/components/ui/segmented-control";
import type { Problem, SourcePlace, TemplateData } from "@/lib/templates/types";
import { type EditorCommand, SourceEditor } from "../monaco/source-editor";
import { engineNames, fieldNames, localeName } from "../wording";
import { InsertMenu } from "./insert-menu";
import { scopeOf } from "./scope";
import type { Draft } from "./use-draft";
import { editorHolderClass, toolBarClass } from "./workbench";

export type Field = SourcePlace["field"];
export type BodyField = Exclude<Field, "subject">;

/** Where the person is working. */
export interface Spot {
  locale: string;
  body: BodyField;
  /** The subject always shows, above one of the bodies. */
  isInSubject: boolean;
  command?: EditorCommand;
}

/** These are about a whole locale, and have no line of their own. */
const unplacedKinds: Problem["kind"][] = ["outdated_translation", "clipped"];

interface SourcePaneProps {
  draft: Draft;
  spot: Spot;
  data: TemplateData;
  problems: Problem[];
  readOnly: boolean;
  onMove: (spot: Partial<Spot>) => void;
}

export function SourcePane({ draft, spot, data, problems, readOnly, onMove }: SourcePaneProps): ReactNode {
  const { content } = draft;
  const { locale, body, isInSubject } = spot;
  const scope = useMemo(() => scopeOf(content, data), [content, data]);
  const bodies: BodyField[] = content.layout.kind === "own" ? ["html", "text", "layout"] : ["html", "text"];
  const fallback =
    locale !== content.defaultLocale && `Left empty, it falls back to ${localeName(content.defaultLocale)}.`;
  const placeholders: Record<Field, string> = {
    subject: fallback || "What the inbox shows",
    html: fallback || "Write the email's HTML here.",
    text: "Left empty, the text is made from the HTML, as in the preview.",
    layout: "The HTML round the body.",
  };

  function write(field: Field, source: string): void {
    draft.change(({ translations }) =>
      field === "layout"
        ? { layout: { kind: "own", html: source } }
        : {
            translations: {
              ...translations,
              [locale]: { subject: "", html: "", text: "", ...translations[locale], [field]: source },
            },
          },
    );
  }

  function editorFor(field: Field): ReactNode {
    const isSubject = field === "subject";
    const ownLayout = content.layout.kind === "own" ? content.layout.html : "";
    return (
      <SourceEditor
        label={fieldNames[field]}
        path={field === "layout" ? field : `${locale}/${field}`}
        value={field === "layout" ? ownLayout : (content.translations[locale]?.[field] ?? "")}
        isHtml={field === "html" || field === "layout"}
        isOneLine={isSubject}
        placeholder={placeholders[field]}
        problems={problems.filter(
          (problem) =>
            problem.field === field && (problem.locale ?? locale) === locale && !unplacedKinds.includes(problem.kind),
        )}
        command={isSubject === isInSubject ? spot.command : undefined}
        {...{ scope, readOnly }}
        onChange={(source) => write(field, source)}
        onFocus={() => isSubject !== isInSubject && onMove({ isInSubject: isSubject })}
      />
    );
  }

  return (
    <>
      <div className={toolBarClass}>
        <SegmentedControl
          label="Part to edit"
          value={body}
          onValueChange={(next) => onMove({ body: next, isInSubject: false })}
          options={bodies.map((value) => ({ value, label: fieldNames[value] }))}
        />
        <span className="mr-auto text-faint text-xs">{engineNames[content.engine]}</span>
        {!readOnly && (
          <InsertMenu
            content={content}
            isHtml={!isInSubject && body !== "text"}
            onInsert={(snippet) => onMove({ command: { snippet } })}
          />
        )}
      </div>
      <div className="flex min-h-10 shrink-0 items-start border-b py-[3.5px] pl-3">
        <span aria-hidden className="text-muted text-sm leading-8">
          Subject
        </span>
        <div className="min-w-0 flex-1">{editorFor("subject")}</div>
      </div>
      <div className={editorHolderClass}>{editorFor(body)}</div>
    </>
  );
}
