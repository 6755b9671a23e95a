import type { ComponentProps, ReactNode } from "react";
import { Select } from "@/components/ui/select";

export function EngineSelect(props: ComponentProps<"select">): ReactNode {
  return (
    <Select {...props}>
      <option value="liquid">Liquid</option>
      <option value="blade">Blade, as in Laravel</option>
    </Select>
  );
}
