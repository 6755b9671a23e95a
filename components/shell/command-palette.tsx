"use client";

import { Command } from "cmdk";
import { ArrowLeftRight, AtSign, Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { Dialog } from "radix-ui";
import { type ReactNode, useEffect, useRef, useState, useTransition } from "react";
import { addressHref } from "@/components/suppressions/address-href";
import { cn } from "@/components/ui/cn";
import { dialogPanelClass } from "@/components/ui/dialog";
import { Kbd } from "@/components/ui/kbd";
import { LoadingBar } from "@/components/ui/link-progress";
import { menuItemClass } from "@/components/ui/menu";
import { confirmLeaving } from "@/components/ui/unsaved-changes";
import { parseMailbox } from "@/lib/addresses/mailbox";
import { destinationsFor, mainPages, settingsSections } from "./navigation";
import { switchTenant } from "./tenant-switcher";
import type { Viewer } from "./viewer";

interface Choice {
  id: string;
  label: string;
  icon: ReactNode;
  /** What kind of thing it is, shown on the right. */
  kind: string;
  choose: () => void;
}

/** Matching places first, then a search of the log for whatever was typed. */
function choicesFor(text: string, viewer: Viewer, go: (href: string) => void): Choice[] {
  const pages = [
    { kind: "Page", destinations: mainPages },
    { kind: "Settings", destinations: settingsSections },
  ].flatMap(({ kind, destinations }) =>
    destinationsFor(viewer.role, destinations).map(({ href, label, icon: Icon }) => ({
      id: kind + href,
      label,
      icon: <Icon />,
      kind,
      choose: () => go(href),
    })),
  );
  const tenants = viewer.tenants
    .filter(({ slug }) => slug !== viewer.tenant.slug)
    .map(({ slug, name }) => ({
      id: `tenant/${slug}`,
      label: `Switch to ${name}`,
      icon: <ArrowLeftRight />,
      kind: "Tenant",
      choose: () => switchTenant(slug),
    }));
  const places = [...pages, ...tenants].filter(({ label }) =>
    ` ${label}`.toLowerCase().includes(` ${text.toLowerCase()}`),
  );
  if (!text) return places;

  const address = parseMailbox(text)?.address;
  const search = (): void => go(`/emails?${new URLSearchParams({ q: text })}`);
  return [
    ...places,
    { id: "search", label: `Search emails for “${text}”`, icon: <Search />, kind: "Search", choose: search },
    ...(address
      ? [
          {
            id: "address",
            label: `What happened to mail for ${address}`,
            icon: <AtSign />,
            kind: "Address",
            choose: () => go(addressHref(address)),
          },
        ]
      : []),
  ];
}

function Choices({ viewer, go }: { viewer: Viewer; go: (href: string) => void }): ReactNode {
  const [text, setText] = useState("");
  return (
    <Command label="Search emails or go to a page" shouldFilter={false} vimBindings={false} loop>
      <div className="flex items-center gap-2.5 border-b px-4">
        <Search className="text-faint" />
        <Command.Input
          value={text}
          onValueChange={setText}
          placeholder="Address, subject, email id or page"
          className="h-12 min-w-0 flex-1 text-ellipsis text-lg outline-none placeholder:text-faint sm:text-base"
        />
        <Kbd className="max-sm:hidden">Esc</Kbd>
      </div>
      <Command.List className="max-h-[60dvh] scroll-py-1.5 overflow-y-auto p-1.5">
        {choicesFor(text.trim(), viewer, go).map(({ id, label, icon, kind, choose }) => (
          <Command.Item
            key={id}
            value={id}
            onSelect={choose}
            className={cn(menuItemClass, "h-9 gap-2.5 px-2.5 aria-selected:bg-subtle")}
          >
            {icon}
            <span className="flex-1 truncate">{label}</span>
            <span className="text-faint text-xs">{kind}</span>
          </Command.Item>
        ))}
      </Command.List>
    </Command>
  );
}

interface CommandPaletteProps {
  viewer: Viewer;
  open: boolean;
  onOpenChange: (open: boolean) => void;
}

export function CommandPalette({ viewer, open, onOpenChange }: CommandPaletteProps): ReactNode {
  const router = useRouter();
  const [isNavigating, startNavigation] = useTransition();
  // Radix returns the focus only to a trigger, and a shortcut has none.
  const focusedBefore = useRef<Element>(null);

  useEffect(() => {
    function toggle(event: KeyboardEvent): void {
      if (event.key?.toLowerCase() !== "k" || !(event.metaKey || event.ctrlKey) || event.shiftKey || event.altKey)
        return;
      event.preventDefault();
      event.stopPropagation();
      onOpenChange(!open);
    }
    // Captured, because Monaco would take the keys for the start of a chord.
    window.addEventListener("keydown", toggle, true);
    return () => window.removeEventListener("keydown", toggle, true);
  }, [open, onOpenChange]);

  function go(href: string): void {
    onOpenChange(false);
    if (confirmLeaving()) startNavigation(() => router.push(href));
  }

  return (
    <Dialog.Root open={open} onOpenChange={onOpenChange}>
      {isNavigating && <LoadingBar />}
      <Dialog.Portal>
        <Dialog.Overlay className="overlay-backdrop" />
        <Dialog.Content
          aria-describedby={undefined}
          className={cn(dialogPanelClass, "max-w-xl p-0")}
          onOpenAutoFocus={() => {
            focusedBefore.current = document.activeElement;
          }}
          onCloseAutoFocus={() => focusedBefore.current instanceof HTMLElement && focusedBefore.current.focus()}
        >
          <Dialog.Title className="sr-only">Search</Dialog.Title>
          <Choices viewer={viewer} go={go} />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
