import { connection } from "@/db/client";
import { orderNumber } from "./fill";
import { ask } from "./load";
import type { Postroom } from "./postroom";
import { report } from "./report";
import { smtpRun } from "./sending";
import type { Sink } from "./sink";
import { median, milliseconds, oneAfterAnother, percentile } from "./statistics";
import { RUNS } from "./throughput";
import { wordOfRank } from "./vocabulary";

const WARM_UP = 10;
const REQUESTS = 40;
const PAGE_ROWS = 50;

/** By name, the 95th percentile in milliseconds, as the median of the runs. */
export type Timings = Map<string, number>;

interface Sample {
  id: string;
  address: string;
  place: number;
}

/** Each request asks for something else, so that none is answered from what the last one read. */
type Path = (sample: Sample, turn: number) => string;

const search = (text: string): string => `/emails?q=${encodeURIComponent(text)}`;

const pages: Record<string, Path> = {
  "Log, first page": () => "/emails",
  "Log, deep page": ({ id }) => `/emails?after=${id}`,
  "Log, by status and mailable": ({ id }) => `/emails?status=bounced&mailable=Invoice&after=${id}`,
  "Log, by tag": (_, turn) => `/emails?tag=shop:shop-${(turn % 50) + 1}`,
  "Email page": ({ id }) => `/emails/${id}`,
  "Overview, 30 days": () => "/?range=30d",
};

const searches: Record<string, Path> = {
  "Search for an address": ({ address }) => search(address),
  "Search for part of an address": ({ address }) => search(address.slice(2, address.indexOf("@") + 4)),
  "Search for a word in one email": ({ place }) => search(orderNumber(place)),
  "Search for a word in 1 email of 3,000": (_, turn) => search(wordOfRank(40_000 + turn)),
  "Search for a word in 1 email of 100": (_, turn) => search(wordOfRank(1400 + turn)),
  "Search for a word in most emails": (_, turn) => search(wordOfRank(turn % 10)),
  "Search with no match": (_, turn) => search(`quixotic${turn}`),
};

const rowsIn = (html: string): number => html.match(/aria-label="Select the email to /g)?.length ?? 0;
const isFullPage = (html: string): boolean => rowsIn(html) === PAGE_ROWS;
const hasSample = (html: string, { id }: Sample): boolean => html.includes(`href="/emails/${id}"`);

/** For those that do not give a full page of the log. */
const answers: Record<string, (html: string, sample: Sample) => boolean> = {
  "Log, by status and mailable": (html) => rowsIn(html) > 0 && !html.includes(">Delivered<"),
  "Email page": (html, { place }) => html.includes(orderNumber(place)),
  "Overview, 30 days": (html) => html.includes("Newsletter"),
  "Search for an address": (html, sample) => hasSample(html, sample) && !isFullPage(html),
  "Search for part of an address": (html, { address }) => html.includes(`>${address}<`),
  "Search for a word in one email": (html, sample) => hasSample(html, sample) && rowsIn(html) === 1,
  "Search for a word in 1 email of 3,000": (html) => rowsIn(html) > 0,
  "Search with no match": (html) => html.includes("No emails match"),
};

/** Emails from all over the log, but for its oldest tenth, so that a page of older ones follows each. */
async function takeSamples(size: number): Promise<Sample[]> {
  const rows = await connection().client<Sample[]>`
    select id, first_recipient as address, split_part(refs[1], ':', 2)::integer as place
    from emails tablesample system (${(100 * 5000) / size}) where refs <> '{}' and split_part(refs[1], ':', 2)::integer > ${size / 10}
    order by random() limit ${WARM_UP + RUNS * REQUESTS}`;
  return [...rows];
}

/** New mail comes first, so that searches have an unmerged list to read through, as they do in use. */
export async function timeReading(postroom: Postroom, sink: Sink, size: number): Promise<Timings> {
  await smtpRun(postroom, sink, 2500);
  const [headers, samples] = [{ cookie: await postroom.signIn() }, await takeSamples(size)];
  const timings: Timings = new Map();
  for (const [name, pathOf] of Object.entries({ ...pages, ...searches })) {
    const times = await oneAfterAnother(samples.length, (turn) =>
      milliseconds(async () => {
        const html = await ask(postroom.http, { path: pathOf(samples[turn] as Sample, turn), headers });
        // A streamed page has sent its 200 before it can fail.
        if (html.includes("data-dgst=")) throw new Error(`"${name}" failed on the server.`);
        const sample = samples[turn] as Sample;
        if (!(answers[name] ?? isFullPage)(html, sample)) throw new Error(`"${name}" gave the wrong answer.`);
      }),
    );
    const runs = Array.from({ length: RUNS }, (_, run) => times.slice(WARM_UP + run * REQUESTS).slice(0, REQUESTS));
    timings.set(name, median(runs.map((run) => percentile(run, 0.95))));
  }
  return timings;
}

export function reportReading(large: Timings, small: Timings): void {
  for (const [name, time] of large) {
    const isPage = name in pages;
    report(`${name}, p95`, time, "ms", { target: { under: isPage ? 150 : 250 } });
    report("  against a log a tenth the size", time / (small.get(name) ?? Number.NaN), "×", {
      target: isPage ? { under: 1.5 } : undefined,
    });
  }
}
