"use client";

import { DiffEditor } from "@monaco-editor/react";
import type { editor } from "monaco-editor";
import type { ReactNode } from "react";
import { THEME } from "./load";
import { sharedOptions, WithMonaco } from "./with-monaco";

const MIN_SIDE_WIDTH = 100;

const options: editor.IDiffEditorConstructionOptions = {
  ...sharedOptions,
  readOnly: true,
  lineDecorationsWidth: 16,
  diffWordWrap: "on",
  ignoreTrimWhitespace: false,
  renderOverviewRuler: false,
  renderGutterMenu: false,
  renderMarginRevertIcon: false,
  renderLineHighlight: "none",
  enableSplitViewResizing: false,
  renderSideBySideInlineBreakpoint: 560,
};

interface SourceDiffProps {
  before: { title: string; text: string };
  after: { title: string; text: string };
  language: string;
}

function setUp(diff: editor.IStandaloneDiffEditor): void {
  const original = diff.getOriginalEditor();
  // Monaco drops the labels that it is created with, and does not wrap the left side again once it has been hidden.
  const repair = (): void => {
    const isShown = original.getLayoutInfo().contentWidth > MIN_SIDE_WIDTH;
    original.updateOptions({ ariaLabel: "Before", wordWrapOverride2: isShown ? "inherit" : "off" });
    diff.getModifiedEditor().updateOptions({ ariaLabel: "After" });
  };
  repair();
  original.onDidLayoutChange(() => queueMicrotask(repair));
  diff.onDidUpdateDiff(() => {
    repair();
    const line = diff.getLineChanges()?.[0]?.modifiedStartLineNumber;
    diff.getModifiedEditor().revealLineInCenterIfOutsideViewport(line || 1);
  });
}

/** Two texts side by side, or one above the other where there is no room. Fills a column of a flex box. */
export function SourceDiff({ before, after, language }: SourceDiffProps): ReactNode {
  return (
    <>
      <div className="grid grid-cols-2 border-b bg-canvas text-muted text-xs *:truncate *:px-3 *:py-1.5">
        <span>− {before.title}</span>
        <span>+ {after.title}</span>
      </div>
      <div className="relative min-h-0 flex-1 *:absolute! *:inset-0">
        <WithMonaco>
          {(_monaco, folder) => (
            <DiffEditor
              original={before.text}
              modified={after.text}
              originalModelPath={`${folder}before`}
              modifiedModelPath={`${folder}after`}
              keepCurrentOriginalModel
              keepCurrentModifiedModel
              language={language}
              theme={THEME}
              loading={null}
              options={options}
              onMount={setUp}
            />
          )}
        </WithMonaco>
      </div>
    </>
  );
}
