"use client";

import { Ellipsis, KeyRound, LogOut, Monitor, Moon, Sun } from "lucide-react";
import { useRouter } from "next/navigation";
import { signOut } from "next-auth/react";
import { useTheme } from "next-themes";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem, MenuLabel, MenuRadioGroup, MenuRadioItem, MenuSeparator } from "@/components/ui/menu";
import { confirmLeaving } from "@/components/ui/unsaved-changes";
import type { Viewer } from "./viewer";

const themes = [
  { value: "light", label: "Light", icon: <Sun /> },
  { value: "dark", label: "Dark", icon: <Moon /> },
  { value: "system", label: "System", icon: <Monitor /> },
];

async function leave(): Promise<void> {
  try {
    await signOut({ redirect: false, callbackUrl: "/login" });
    location.assign("/login");
  } catch {
    toast.error("Postroom did not answer, so you are still signed in.");
  }
}

export function UserMenu({ viewer }: { viewer: Viewer }): ReactNode {
  const router = useRouter();
  const { theme, setTheme } = useTheme();
  return (
    <Menu
      side="top"
      className="w-(--radix-popper-anchor-width)"
      trigger={
        <Button variant="ghost" className="h-11 w-full justify-start gap-2 px-1.5 text-left">
          <span
            aria-hidden
            className="grid size-6 shrink-0 place-items-center rounded-full bg-accent-soft text-accent-ink text-xs uppercase"
          >
            {viewer.email[0]}
          </span>
          <span className="sr-only">Account:</span>
          <span className="min-w-0 flex-1 leading-4">
            <span className="block truncate text-ink">{viewer.email}</span>
            <span className="block font-normal text-faint text-xs capitalize">{viewer.role}</span>
          </span>
          <Ellipsis className="text-faint" />
        </Button>
      }
    >
      <MenuLabel>Theme</MenuLabel>
      <MenuRadioGroup value={theme} onValueChange={setTheme}>
        {themes.map(({ value, label, icon }) => (
          <MenuRadioItem key={value} value={value}>
            {icon}
            {label}
          </MenuRadioItem>
        ))}
      </MenuRadioGroup>
      <MenuSeparator />
      <MenuItem onSelect={() => confirmLeaving() && router.push("/settings/account")}>
        <KeyRound />
        Change password
      </MenuItem>
      <MenuItem onSelect={leave}>
        <LogOut />
        Sign out
      </MenuItem>
    </Menu>
  );
}
