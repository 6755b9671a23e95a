"use client";

import type { ReactNode } from "react";
import type { Action } from "../actions";
import { NewTemplateDialog } from "./new-template-dialog";

interface StarterGalleryProps {
  starters: { key: string; name: string; html: string }[];
  create: Action<FormData>;
}

export function StarterGallery({ starters, create }: StarterGalleryProps): ReactNode {
  return (
    <ul aria-label="Starters" className="mx-auto grid max-w-4xl gap-4 px-4 pb-10 sm:grid-cols-3">
      {starters.map(({ key, name, html }) => (
        <li
          key={key}
          className="relative overflow-clip rounded-xl border shadow-control hover:border-chart-accent has-focus-visible:outline-2 has-focus-visible:outline-chart-accent"
        >
          <div inert className="h-60 overflow-clip border-b">
            <iframe
              title={`The ${name} starter`}
              sandbox=""
              srcDoc={html}
              scrolling="no"
              className="h-[220%] w-[220%] origin-top-left scale-[calc(1/2.2)]"
            />
          </div>
          <NewTemplateDialog
            {...{ starters, create }}
            starter={key}
            trigger={
              <button type="button" className="w-full px-4 py-3 text-left outline-none after:absolute after:inset-0">
                <span className="block font-medium">{name}</span>
                <span className="text-muted text-sm">English and Brazilian Portuguese</span>
              </button>
            }
          />
        </li>
      ))}
    </ul>
  );
}
