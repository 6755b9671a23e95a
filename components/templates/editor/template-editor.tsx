"use client";

import { History } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { TabPanel, Tabs } from "@/components/ui/tabs";
import { useUnsavedChanges } from "@/components/ui/unsaved-changes";
import { localesOf } from "@/lib/templates/locales";
import type { Problem, SourcePlace, Template, TemplateData } from "@/lib/templates/types";
import type { EditorActions } from "../actions";
import { historyPath, layoutPath } from "../paths";
import { findText, type PickedText } from "../preview/find-text";
import { previewNotice } from "../preview/preview-notice";
import { PreviewPane } from "../preview/preview-pane";
import { usePreviews } from "../preview/use-previews";
import { StateBadges } from "../state-badges";
import { CompareMenu } from "./compare-menu";
import { ImagesPanel } from "./images-panel";
import { LocaleBar } from "./locale-bar";
import { MoreMenu, type PreviewLink } from "./more-menu";
import { ProblemCount, ProblemsPanel, withoutNotes } from "./problems-panel";
import { PublishDialog } from "./publish-dialog";
import { SampleDataPanel } from "./sample-data-panel";
import { SaveBar } from "./save-bar";
import { SendTestDialog } from "./send-test-dialog";
import { type SettingChoices, SettingsDialog } from "./settings-dialog";
import { SourcePane } from "./source-pane";
import { TemplateConflict } from "./template-conflict";
import { useDraft } from "./use-draft";
import { useProblems } from "./use-problems";
import { useSaving } from "./use-saving";
import { useView } from "./use-view";
import { newVariable, VariablesPanel } from "./variables-panel";
import { Workbench } from "./workbench";

interface TemplateEditorProps {
  template: Template;
  choices: SettingChoices;
  previewLink: PreviewLink;
  readOnly: boolean;
  /** Left out for those who may not send tests. */
  tester?: { ownAddress: string; isCapturing: boolean };
  localeToAdd?: string;
  actions: EditorActions;
}

export function TemplateEditor({
  template,
  choices,
  previewLink,
  readOnly,
  tester,
  localeToAdd,
  actions,
}: TemplateEditorProps): ReactNode {
  const { key } = template;
  const draft = useDraft(template);
  const { content, isDirty, reviewedLocales } = draft;
  const saving = useSaving(key, draft, actions);
  const [view, move] = useView(content);
  const { locale, beside } = view;
  const [data, setData] = useState<TemplateData>({});
  const previews = usePreviews({ content, locale, besideLocale: beside, data });
  const problems = useProblems({ key, content, data, reviewedLocales }, { locale, errors: previews.errors });
  const serious = useMemo(() => withoutNotes(problems.found), [problems.found]);
  useUnsavedChanges(isDirty);

  function show({ field, line, column, ...place }: SourcePlace): void {
    const { layout } = content;
    if (field === "layout" && layout.kind !== "own") {
      const shared = layout.kind === "shared" ? layout : choices.layouts.find(({ isDefault }) => isDefault);
      // In a tab of its own, so that unsaved work stays.
      if (shared) window.open(`${layoutPath(shared.key)}?with=${key}&line=${line}`);
      return;
    }
    const body = field === "subject" ? view.body : field;
    move({ locale: place.locale ?? locale, body, isInSubject: field === "subject", command: { line, column } });
  }

  function showPicked(pickedLocale: string, picked: PickedText): void {
    const place = findText(content.translations[pickedLocale]?.html ?? "", picked);
    if (place) show({ locale: pickedLocale, field: "html", ...place });
  }

  function fixFor({ kind, variable, locale: outdated }: Problem): { label: string; apply: () => void } | undefined {
    if (kind === "outdated_translation" && outdated)
      return { label: "Mark as up to date", apply: () => draft.markReviewed(outdated) };
    if (kind !== "undeclared_variable" || !variable || content.variables.some(({ name }) => name === variable))
      return undefined;
    return {
      label: "Declare",
      apply: () => draft.change(({ variables }) => ({ variables: [...variables, newVariable(variable)] })),
    };
  }

  const setVariables = (variables: typeof content.variables): void => draft.change(() => ({ variables }));
  const panels = [
    {
      id: "problems",
      label: "Problems",
      badge: <ProblemCount problems={serious} />,
      content: <ProblemsPanel problems={problems} onShow={show} fixFor={readOnly ? undefined : fixFor} />,
    },
    {
      id: "data",
      label: "Sample data",
      content: (
        <SampleDataPanel
          variables={content.variables}
          data={data}
          onChange={setData}
          onKeep={readOnly ? undefined : setVariables}
        />
      ),
    },
    {
      id: "variables",
      label: "Variables",
      content: <VariablesPanel variables={content.variables} readOnly={readOnly} onChange={setVariables} />,
    },
    {
      id: "images",
      label: "Images",
      content: (
        <ImagesPanel
          images={content.images}
          readOnly={readOnly}
          upload={actions.upload}
          onChange={(update) => draft.change(({ images }) => ({ images: update(images) }))}
          onInsert={(snippet) =>
            move({ body: view.body === "layout" ? "layout" : "html", isInSubject: false, command: { snippet } })
          }
        />
      ),
    },
  ];

  return (
    <div data-wide>
      <PageHeader
        className="mb-2"
        back={{ href: "/templates", label: "Templates" }}
        title={template.name}
        badge={
          <>
            <code className="wrap-anywhere text-muted text-sm">{key}</code>
            <StateBadges template={template} />
          </>
        }
        actions={
          <>
            <ButtonLink href={historyPath(key)}>
              <History />
              <span className="max-sm:sr-only">History</span>
            </ButtonLink>
            <SettingsDialog {...choices} {...{ template, draft, readOnly }} changeSettings={actions.changeSettings} />
            {tester && (
              <SendTestDialog {...tester} {...{ template, content, data, locale }} sendTest={actions.sendTest} />
            )}
            <MoreMenu {...{ template, locale, previewLink, isDirty, readOnly, actions }} />
            {!readOnly && <PublishDialog {...{ template, draft, saving }} problems={serious} />}
          </>
        }
      />
      <Tabs value={locale} onValueChange={(next) => move({ locale: next })}>
        <LocaleBar
          {...{ draft, locale, readOnly, localeToAdd }}
          problems={serious}
          onLocaleChange={(next) => move({ locale: next })}
        />
        <TabPanel value={locale} tabIndex={-1} className="pt-2 outline-none">
          <Workbench
            side={view.side}
            onSideChange={(side) => move({ side })}
            isPreviewWide={beside !== undefined}
            editor={<SourcePane {...{ draft, data, readOnly }} spot={view} problems={serious} onMove={move} />}
            panels={panels}
            preview={
              <PreviewPane
                emails={(beside ? [locale, beside] : [locale]).map((shown) => ({
                  locale: shown,
                  rendered: previews.lastGood[shown],
                }))}
                format={view.format}
                onFormatChange={(format) => move({ format })}
                tools={
                  <CompareMenu
                    locales={localesOf(content).filter((other) => other !== locale)}
                    value={beside}
                    onChange={(next) => move({ beside: next })}
                  />
                }
                notice={previewNotice(previews, show)}
                onPick={showPicked}
              />
            }
            footer={<SaveBar {...{ template, draft, saving, readOnly }} />}
          />
        </TabPanel>
      </Tabs>
      {saving.conflict && (
        <TemplateConflict
          draft={draft}
          theirs={saving.conflict}
          onSave={saving.saveMerged}
          onClose={saving.dismissConflict}
        />
      )}
    </div>
  );
}
