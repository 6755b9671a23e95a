"use client";

import { Search } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Kbd } from "@/components/ui/kbd";
import { DestinationLinks } from "./destination-links";
import { destinationsFor, mainPages } from "./navigation";
import { TenantSwitcher } from "./tenant-switcher";
import { UserMenu } from "./user-menu";
import type { Viewer } from "./viewer";

interface SideBarProps {
  viewer: Viewer;
  /** Left out in the drawer, where the top bar has its own search button. */
  onSearch?: () => void;
  onNavigate?: () => void;
}

export function SideBar({ viewer, onSearch, onNavigate }: SideBarProps): ReactNode {
  return (
    <div className="flex h-full flex-col gap-3 overflow-y-auto p-3">
      <TenantSwitcher viewer={viewer} />
      {onSearch && (
        <Button className="justify-start gap-3 border-line pr-1.5 pl-2.25 font-normal text-faint" onClick={onSearch}>
          <Search />
          Search
          <Kbd modifier className="ml-auto">
            K
          </Kbd>
        </Button>
      )}
      <nav aria-label="Main" className="flex flex-1 flex-col gap-0.5">
        <DestinationLinks destinations={destinationsFor(viewer.role, mainPages)} onNavigate={onNavigate} />
      </nav>
      <UserMenu viewer={viewer} />
    </div>
  );
}
