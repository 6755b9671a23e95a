"use client";

import { useEffect, useState } from "react";

const PATIENCE_MS = 30_000;

export interface LiveAnswer<Answer> {
  /** The last one that came, which a failure leaves in place. */
  answer?: Answer;
  failure?: string;
  retry: () => void;
}

async function ask<Answer>(path: string, question: object): Promise<{ answer?: Answer; failure?: string }> {
  try {
    const response = await fetch(path, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(question),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (response.ok) return { answer: await response.json(), failure: undefined };
    const isExplained = response.status < 500;
    return {
      failure: isExplained ? await response.text() : "Something went wrong on the server. Its log has the details.",
    };
  } catch {
    return { failure: "Postroom did not answer. Check your connection." };
  }
}

/**
 * Keeps the server's answer to a memoised question up to date. One request is under way at a time and the next carries
 * the newest question, so answers cannot overtake each other or pile up. These are plain requests, because server
 * actions take turns and a save would wait behind them.
 */
export function useLiveAnswer<Answer>(path: string, question: object, quietMs = 0): LiveAnswer<Answer> {
  const [state, setState] = useState<{ asked?: object; isWaiting?: boolean; answer?: Answer; failure?: string }>({});
  const { asked, isWaiting, answer, failure } = state;

  useEffect(() => {
    if (isWaiting || asked === question) return;
    const timer = setTimeout(async () => {
      setState((last) => ({ ...last, asked: question, isWaiting: true }));
      const outcome = await ask<Answer>(path, question);
      setState((last) => ({ ...last, ...outcome, isWaiting: false }));
    }, quietMs);
    return () => clearTimeout(timer);
  }, [path, question, quietMs, asked, isWaiting]);

  return { answer, failure, retry: () => setState((last) => ({ ...last, asked: undefined })) };
}
