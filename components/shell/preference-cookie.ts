const YEAR_SECONDS = 365 * 24 * 60 * 60;

/** Tells the server of a choice made in the browser. The server checks the value before it relies on it. */
export function setPreferenceCookie(name: string, value: string): void {
  const secure = location.protocol === "https:" ? "; secure" : "";
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing over plain HTTP
  document.cookie = `${name}=${encodeURIComponent(value)}; path=/; max-age=${YEAR_SECONDS}; samesite=lax${secure}`;
}
