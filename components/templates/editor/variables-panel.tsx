"use client";

import { Plus, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/checkbox";
import { Select } from "@/components/ui/select";
import { type TemplateVariable, type VariableType, variableTypes } from "@/lib/templates/types";
import { ParsedInput, ValueInput } from "./parsed-input";
import { type Parsed, textToValue, valueToText } from "./value-text";

const typeNames: Record<VariableType, string> = {
  string: "Text",
  number: "Number",
  boolean: "True or false",
  date: "Date",
  url: "URL",
  array: "List",
  object: "Object",
};

const columns = "grid grid-cols-[1fr_1fr_3.25rem_1.75rem] gap-2 @lg:grid-cols-[1fr_6.5rem_1.4fr_3.25rem_1.75rem]";

export function newVariable(name: string): TemplateVariable {
  return { name, type: "string", example: null, required: false };
}

/** The example stays if it makes sense as the new type. */
function retyped(variable: TemplateVariable, type: VariableType): Partial<TemplateVariable> {
  const parsed = textToValue(valueToText(variable.example), type);
  return { type, example: "value" in parsed ? parsed.value : null };
}

interface VariablesPanelProps {
  variables: TemplateVariable[];
  readOnly: boolean;
  onChange: (variables: TemplateVariable[]) => void;
}

export function VariablesPanel({ variables, readOnly, onChange }: VariablesPanelProps): ReactNode {
  const [hasAdded, setAdded] = useState(false);
  const isTaken = (name: string): boolean => variables.some((variable) => variable.name === name);

  function parseName(text: string, current: string): Parsed<string> {
    if (!/^[\p{L}_][\p{L}\p{N}_-]{0,99}$/u.test(text))
      return { error: "Use letters, digits and _, starting with a letter." };
    return text !== current && isTaken(text) ? { error: "Another variable has this name." } : { value: text };
  }

  function add(): void {
    let number = variables.length + 1;
    while (isTaken(`variable_${number}`)) number += 1;
    setAdded(true);
    onChange([...variables, newVariable(`variable_${number}`)]);
  }

  return (
    <div className="@container grid gap-2 p-3">
      {variables.length > 0 && (
        <div aria-hidden className={`${columns} font-medium text-muted text-xs`}>
          <span>Name</span>
          <span>Type</span>
          <span className="@max-lg:hidden">Example</span>
          <span>Required</span>
        </div>
      )}
      {variables.map((variable, index) => {
        const { name } = variable;
        const change = (part: Partial<TemplateVariable>): void =>
          onChange(variables.with(index, { ...variable, ...part }));
        return (
          <div key={index} className={columns}>
            <ParsedInput
              label={`Name of variable ${index + 1}`}
              className="font-mono"
              disabled={readOnly}
              autoFocus={hasAdded}
              value={name}
              parse={(text) => parseName(text, name)}
              onChange={(next) => change({ name: next })}
            />
            <Select
              aria-label={`Type of ${name}`}
              disabled={readOnly}
              value={variable.type}
              onChange={({ target }) => change(retyped(variable, target.value as VariableType))}
            >
              {variableTypes.map((type) => (
                <option key={type} value={type}>
                  {typeNames[type]}
                </option>
              ))}
            </Select>
            <ValueInput
              label={`Example of ${name}`}
              placeholder="Example"
              className="@max-lg:order-last @max-lg:col-span-full @max-lg:mb-2"
              disabled={readOnly}
              type={variable.type}
              value={variable.example}
              onChange={(example) => change({ example })}
            />
            <Checkbox
              aria-label={`${name} is required`}
              className="mx-auto mt-2"
              disabled={readOnly}
              checked={variable.required}
              onCheckedChange={(required) => change({ required: required === true })}
            />
            {!readOnly && (
              <Button
                variant="ghost"
                size="icon-sm"
                aria-label={`Remove ${name}`}
                onClick={() => onChange(variables.toSpliced(index, 1))}
              >
                <Trash2 />
              </Button>
            )}
          </div>
        );
      })}
      <div className="flex items-center gap-3">
        {!readOnly && (
          <Button size="sm" onClick={add}>
            <Plus />
            Add variable
          </Button>
        )}
        <p className="text-faint text-xs">
          The values that your application sends. A send that lacks a required one is refused.
        </p>
      </div>
    </div>
  );
}
