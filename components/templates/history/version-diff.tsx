"use client";

import { type ReactNode, useMemo, useState } from "react";
import { Tab, TabList, TabPanel, Tabs } from "@/components/ui/tabs";
import { SourceDiff } from "../monaco/source-diff";
import { localeName } from "../wording";
import { type Comparable, type Part, partsOf, SHARED_GROUP } from "./parts";

interface VersionDiffProps {
  before: { title: string; version?: Comparable };
  after: { title: string; version: Comparable };
  /** By default it opens at the first part that differs. */
  initial?: { group?: string; field?: string };
  onChoose?: (part: Part) => void;
}

const isChanged = (part: Part): boolean => part.before !== part.after;

function ChangeMark({ parts }: { parts: Part[] }): ReactNode {
  return (
    parts.some(isChanged) && (
      <span role="img" aria-label="changed" title="Changed" className="size-1.5 rounded-full bg-chart-accent" />
    )
  );
}

/** Compares two versions by locale and field. Fills a column of a flex box. */
export function VersionDiff({ before, after, initial, onChoose }: VersionDiffProps): ReactNode {
  const parts = useMemo(() => partsOf(before.version, after.version), [before.version, after.version]);
  const [chosen, setChosen] = useState(initial ?? {});

  function find({ group, field }: typeof chosen): Part {
    const inGroup = parts.filter((part) => part.group === group);
    const candidates = inGroup.length > 0 ? inGroup : parts;
    const changed = candidates.filter(isChanged);
    const likely = changed.length > 0 ? changed : candidates;
    const first = likely.find((part) => part.field === "html" && part.group === likely[0]?.group) ?? likely[0];
    return (inGroup.find((part) => part.field === field) ?? first) as Part;
  }

  function choose(choice: typeof chosen): void {
    setChosen(choice);
    onChoose?.(find(choice));
  }

  const shown = find(chosen);
  const partsIn = (group: string): Part[] => parts.filter((part) => part.group === group);
  const fill = "flex min-h-0 flex-1 flex-col pt-0 -outline-offset-2";

  return (
    <Tabs value={shown.group} onValueChange={(group) => choose({ group })} className={fill}>
      <TabList label="Locales" className="shrink-0 px-3">
        {[...new Set(parts.map(({ group }) => group))].map((group) => (
          <Tab key={group} value={group}>
            {group === SHARED_GROUP ? "All locales" : localeName(group)}
            <ChangeMark parts={partsIn(group)} />
          </Tab>
        ))}
      </TabList>
      <TabPanel value={shown.group} className={fill}>
        <Tabs value={shown.field} onValueChange={(field) => choose({ group: shown.group, field })} className={fill}>
          <div className="relative">
            <TabList label="Fields" className="px-3">
              {partsIn(shown.group).map((part) => (
                <Tab key={part.field} value={part.field}>
                  {part.label}
                  <ChangeMark parts={[part]} />
                </Tab>
              ))}
            </TabList>
            {!isChanged(shown) && <p className="absolute top-2 right-3 text-faint text-sm">No difference</p>}
          </div>
          <TabPanel value={shown.field} className={fill}>
            <SourceDiff
              before={{ title: before.title, text: shown.before }}
              after={{ title: after.title, text: shown.after }}
              language={shown.language}
            />
          </TabPanel>
        </Tabs>
      </TabPanel>
    </Tabs>
  );
}
