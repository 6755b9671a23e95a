"use client";

import { useSearchParams } from "next/navigation";
import type { ComponentProps, ReactNode } from "react";
import { Field } from "./field";
import { LoadingBar } from "./link-progress";
import { SegmentedControl } from "./segmented-control";
import { Switch } from "./switch";
import { useUrlQuery } from "./use-url-query";

/** One parameter of the query string. The others stay as they are. */
function useParameter(name: string, loaded: string): { value: string; set(value: string): void; bar: ReactNode } {
  const { query, setQuery, isLoading } = useUrlQuery({ ...Object.fromEntries(useSearchParams()), [name]: loaded });
  return {
    value: query[name] ?? loaded,
    set: (value) => setQuery({ ...query, [name]: value }),
    bar: isLoading && <LoadingBar />,
  };
}

type ChoiceProps = Omit<ComponentProps<typeof SegmentedControl<string>>, "onValueChange"> & { name: string };

export function QueryChoice({ name, value: loaded, ...props }: ChoiceProps): ReactNode {
  const { value, set, bar } = useParameter(name, loaded);
  return (
    <>
      {bar}
      <SegmentedControl {...props} value={value} onValueChange={set} />
    </>
  );
}

export function QuerySwitch({ name, label, isOn }: { name: string; label: string; isOn: boolean }): ReactNode {
  const { value, set, bar } = useParameter(name, isOn ? "true" : "");
  return (
    <>
      {bar}
      <Field inline label={<span className="font-normal text-muted">{label}</span>}>
        <Switch checked={value === "true"} onCheckedChange={(checked) => set(checked ? "true" : "")} />
      </Field>
    </>
  );
}
