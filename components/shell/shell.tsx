"use client";

import { Search } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { buttonClass } from "@/components/ui/button-class";
import { CommandPalette } from "./command-palette";
import { Drawer } from "./drawer";
import { SideBar } from "./side-bar";
import { TenantName } from "./tenant-switcher";
import type { FindMatches } from "./use-matches";
import { usePinnedTenant } from "./use-pinned-tenant";
import type { Viewer } from "./viewer";

/** The frame of every dashboard page. A page that holds an element marked `data-wide` gets the window's full width. */
export function Shell({
  viewer,
  banner,
  findMatches,
  children,
}: {
  viewer: Viewer;
  banner: ReactNode;
  findMatches: FindMatches;
  children: ReactNode;
}): ReactNode {
  usePinnedTenant(viewer.tenant.slug);
  const [isSearching, setSearching] = useState(false);

  return (
    <div className="flex min-h-dvh flex-col lg:pl-60">
      <a href="#content" className={buttonClass({ className: "fixed top-3 left-3 z-60 not-focus:-translate-y-16" })}>
        Skip to content
      </a>
      <aside aria-label="Side bar" className="fixed inset-y-0 left-0 w-60 border-r bg-canvas max-lg:hidden">
        <SideBar viewer={viewer} onSearch={() => setSearching(true)} />
      </aside>
      <header className="sticky top-0 z-30 flex h-12 items-center gap-2 border-b bg-surface px-1 font-semibold lg:hidden">
        <Drawer viewer={viewer} />
        <TenantName tenant={viewer.tenant} />
        <Button
          variant="ghost"
          size="icon"
          aria-label="Search"
          className="ml-auto size-10"
          onClick={() => setSearching(true)}
        >
          <Search />
        </Button>
      </header>
      {banner && <aside aria-label="About this tenant">{banner}</aside>}
      <main
        id="content"
        tabIndex={-1}
        className="mx-auto w-full max-w-7xl flex-1 px-4 py-6 outline-none has-data-wide:max-w-none lg:px-8 lg:py-7"
      >
        {children}
      </main>
      <CommandPalette viewer={viewer} findMatches={findMatches} open={isSearching} onOpenChange={setSearching} />
    </div>
  );
}
