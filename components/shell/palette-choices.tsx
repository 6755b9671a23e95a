import { ArrowLeftRight, AtSign, Search } from "lucide-react";
import type { ReactNode } from "react";
import { addressHref } from "@/components/suppressions/address-href";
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
export function choicesFor(text: string, viewer: Viewer, go: (href: string) => void): Choice[] {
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
