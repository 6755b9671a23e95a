"use client";

import { Fragment, type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import type { TemplateData, TemplateVariable } from "@/lib/templates/types";
import { sampleData } from "@/lib/templates/variables";
import { isEqual } from "../is-equal";
import { ParsedInput, ValueInput } from "./parsed-input";
import { textToValue } from "./value-text";

interface SampleDataPanelProps {
  variables: TemplateVariable[];
  /** What differs from the variables' examples. */
  data: TemplateData;
  onChange: (data: TemplateData) => void;
  /** Left out for those who may not edit. */
  onKeep?: (variables: TemplateVariable[]) => void;
}

export function SampleDataPanel({ variables, data, onChange, onKeep }: SampleDataPanelProps): ReactNode {
  const [showsJson, setShowsJson] = useState(false);
  const examples = sampleData(variables);
  const values = { ...examples, ...data };
  const isChanged = Object.keys(data).length > 0;

  function change(all: TemplateData): void {
    onChange(Object.fromEntries(Object.entries(all).filter(([name, value]) => !isEqual(value, examples[name]))));
  }

  function keep(): void {
    onKeep?.(
      variables.map((variable) =>
        Object.hasOwn(data, variable.name) ? { ...variable, example: data[variable.name] } : variable,
      ),
    );
    onChange(Object.fromEntries(Object.entries(data).filter(([name]) => !Object.hasOwn(examples, name))));
  }

  return (
    <div className="grid gap-2 p-3">
      <div className="flex flex-wrap items-center gap-1">
        <p className="mr-auto text-faint text-xs">Fills the preview and tests. Not saved.</p>
        {isChanged && (
          <Button variant="ghost" size="sm" onClick={() => onChange({})}>
            Reset
          </Button>
        )}
        {isChanged && onKeep && (
          <Button variant="ghost" size="sm" onClick={keep}>
            Keep as examples
          </Button>
        )}
        <Button size="sm" onClick={() => setShowsJson(!showsJson)}>
          {showsJson ? "Edit as fields" : "Edit as JSON"}
        </Button>
      </div>
      {showsJson ? (
        <JsonData values={values} onChange={change} />
      ) : (
        <div className="grid grid-cols-[fit-content(40%)_1fr] gap-x-3 gap-y-2">
          {variables.map(({ name, type }) => (
            <Fragment key={name}>
              <code className="truncate text-muted text-sm leading-8">{name}</code>
              <ValueInput
                label={`Sample ${name}`}
                type={type}
                value={values[name]}
                onChange={(value) => change({ ...values, [name]: value })}
              />
            </Fragment>
          ))}
          {variables.length === 0 && (
            <p className="col-span-full text-muted text-sm">Each declared variable gets a field here.</p>
          )}
        </div>
      )}
    </div>
  );
}

/** A name that is left out keeps its example, but must not reappear in the text while it is being typed. */
function JsonData({ values, onChange }: { values: TemplateData; onChange: (values: TemplateData) => void }): ReactNode {
  const [typed, setTyped] = useState<{ json: unknown; gave?: TemplateData }>({ json: values, gave: values });
  if (!typed.gave) setTyped({ ...typed, gave: values });
  return (
    <ParsedInput
      label="Sample data as JSON"
      rows={7}
      value={isEqual(typed.gave ?? values, values) ? typed.json : values}
      parse={(text) => textToValue(text, "object")}
      onChange={(json) => {
        setTyped({ json });
        onChange((json ?? {}) as TemplateData);
      }}
    />
  );
}
