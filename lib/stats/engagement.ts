import type { events } from "@/db/schema/events";

export type Sighting = Pick<
  typeof events.$inferInsert,
  "type" | "provider" | "position" | "occurredAt" | "machine" | "url"
>;

/** An email's opens and clicks. Those of machines are counted apart, and are never the last one. */
export interface Engagement {
  opens: number;
  clicks: number;
  lastOpenedAt: Date | null;
  lastClickedAt: Date | null;
  machineOpens: number;
  machineClicks: number;
}

/** Two sources that see the same thing differ by a redirect and their clocks. */
const SAME_MOMENT_MS = 60_000;

/** One open or click, as each source reported it. */
type Occasion = [Sighting, ...Sighting[]];

/** A source that does not say contradicts nobody. */
const agree = <Value>(one: Value, other: Value): boolean => (one ?? other ?? null) === (other ?? one ?? null);

function belongsTo(occasion: Occasion, { provider, position, url }: Sighting): boolean {
  return occasion.every(
    (other) => other.provider !== provider && agree(other.position, position) && agree(other.url, url),
  );
}

function occasionsOf(sightings: Sighting[]): Occasion[] {
  const all: Occasion[] = [];
  let recent: Occasion[] = [];
  for (const sighting of sightings.toSorted((a, b) => +a.occurredAt - +b.occurredAt)) {
    recent = recent.filter(([first]) => +sighting.occurredAt - +first.occurredAt <= SAME_MOMENT_MS);
    const fitting = recent.filter((occasion) => belongsTo(occasion, sighting));
    const same = fitting.find(([first]) => first.machine === sighting.machine) ?? fitting[0];
    if (same) same.push(sighting);
    else {
      const occasion: Occasion = [sighting];
      all.push(occasion);
      recent.push(occasion);
    }
  }
  return all;
}

function tally(sightings: Sighting[]): { human: number; machine: number; last: Date | null } {
  const occasions = occasionsOf(sightings);
  const human = occasions.filter((occasion) => occasion.some(({ machine }) => !machine));
  return { human: human.length, machine: occasions.length - human.length, last: human.at(-1)?.[0].occurredAt ?? null };
}

/** Whether it adds to the counts: no other source has reported it, or only as a machine's when this one saw a reader. */
export function isNews(sighting: Sighting, earlier: Sighting[]): boolean {
  if (earlier.every(({ provider }) => provider === sighting.provider)) return true;
  const [before, after] = [tally(earlier), tally([...earlier, sighting])];
  return after.human > before.human || after.human + after.machine > before.human + before.machine;
}

/** What several sources saw counts once, and as a reader's if any of them says so, as it does in the figures. */
export function engagementOf(all: Sighting[]): Engagement {
  const opens = tally(all.filter(({ type }) => type === "opened"));
  const clicks = tally(all.filter(({ type }) => type === "clicked"));
  return {
    opens: opens.human,
    clicks: clicks.human,
    lastOpenedAt: opens.last,
    lastClickedAt: clicks.last,
    machineOpens: opens.machine,
    machineClicks: clicks.machine,
  };
}
