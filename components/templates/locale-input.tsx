"use client";

import { type ComponentProps, type ReactNode, useId } from "react";
import { Input } from "@/components/ui/input";
import { localeName } from "./wording";

const commonLocales =
  "ar cs da de el en en-GB es es-MX fa fi fr fr-CA he hi hu id it ja ko nb nl pl pt pt-BR ro ru sv th tr uk vi zh-Hans zh-Hant".split(
    " ",
  );

/** Takes any locale's code, and offers the common ones by name. */
export function LocaleInput(props: ComponentProps<"input">): ReactNode {
  const list = useId();
  return (
    <>
      <Input required list={list} autoComplete="off" spellCheck={false} {...props} />
      <datalist id={list}>
        {commonLocales.map((locale) => (
          <option key={locale} value={locale} label={localeName(locale)} />
        ))}
      </datalist>
    </>
  );
}
