"use client";

import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { MoveButtons } from "@/components/settings/move-buttons";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";

const labelOf = (name: string): string => (name === "capture" ? "capture (log, but do not deliver)" : name);

/** Sends the chosen names, in order and between commas, as `mailerOrder`. */
export function MailerOrderField({ available, initial }: { available: string[]; initial: string[] }): ReactNode {
  const [chosen, setChosen] = useState(initial);
  const others = [...new Set([...available, "capture"])].filter((name) => !chosen.includes(name));

  function move(index: number, step: number): void {
    setChosen(chosen.toSpliced(index, 1).toSpliced(index + step, 0, chosen[index] as string));
  }

  return (
    <Field
      className="grid-cols-1"
      name="mailers"
      label="Mailers"
      hint={
        chosen.length > 0
          ? "Only these, in this order of failover. Take them all off to use every mailer."
          : "Choose some to keep this stream to them, in an order of its own."
      }
    >
      <input type="hidden" name="mailerOrder" value={chosen.join()} />
      {chosen.length > 0 && (
        <ol className="divide-y rounded-md border text-sm">
          {chosen.map((name, index) => (
            <li key={name} className="flex h-9 items-center gap-1 pr-1 pl-2.5">
              <span className="w-5 text-faint">{index + 1}</span>
              <span className="min-w-0 flex-1 truncate">{labelOf(name)}</span>
              <MoveButtons
                name={name}
                index={index}
                count={chosen.length}
                onMove={(direction) => move(index, direction === "up" ? -1 : 1)}
              />
              <Button
                variant="ghost"
                size="icon-sm"
                aria-label={`Take ${name} off`}
                onClick={() => setChosen(chosen.toSpliced(index, 1))}
              >
                <X />
              </Button>
            </li>
          ))}
        </ol>
      )}
      <Select value="" onChange={({ target }) => target.value && setChosen([...chosen, target.value])}>
        <option value="">{chosen.length > 0 ? "Add a fallback…" : "Every mailer, in the usual order"}</option>
        {others.map((name) => (
          <option key={name} value={name}>
            {labelOf(name)}
          </option>
        ))}
      </Select>
    </Field>
  );
}
