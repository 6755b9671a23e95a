"use client";

import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";

interface MoveButtonsProps {
  name: string;
  index: number;
  count: number;
  onMove: (direction: "up" | "down") => unknown;
}

export function MoveButtons({ name, index, count, onMove }: MoveButtonsProps): ReactNode {
  if (count < 2) return null;
  return (["up", "down"] as const).map((direction) => {
    const isAtEnd = index === (direction === "up" ? 0 : count - 1);
    return (
      <Button
        key={direction}
        variant="ghost"
        size="icon-sm"
        aria-label={`Move ${name} ${direction}`}
        // Not `disabled`, which would drop the keyboard's focus on reaching the end.
        aria-disabled={isAtEnd}
        className="aria-disabled:pointer-events-none aria-disabled:opacity-40"
        onClick={() => !isAtEnd && onMove(direction)}
      >
        {direction === "up" ? <ArrowUp /> : <ArrowDown />}
      </Button>
    );
  });
}
