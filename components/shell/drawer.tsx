"use client";

import { Menu, X } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { SideBar } from "./side-bar";
import type { Viewer } from "./viewer";

/** The side bar at phone width. */
export function Drawer({ viewer }: { viewer: Viewer }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <Dialog.Root open={isOpen} onOpenChange={setOpen}>
      <Dialog.Trigger asChild>
        <Button variant="ghost" size="icon" aria-label="Open the menu" className="size-10">
          <Menu />
        </Button>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay-backdrop" />
        <Dialog.Content
          aria-describedby={undefined}
          className="fixed inset-y-0 left-0 z-50 w-72 max-w-[80vw] border-r bg-canvas shadow-overlay outline-none motion-safe:animate-drawer"
        >
          <Dialog.Title className="sr-only">Menu</Dialog.Title>
          <SideBar viewer={viewer} onNavigate={() => setOpen(false)} />
          <Dialog.Close asChild>
            <Button size="icon" aria-label="Close the menu" className="absolute top-4 -right-11">
              <X />
            </Button>
          </Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
