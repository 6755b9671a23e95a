/**
 * Paths answered by a `route.ts`. Next lets a header from the proxy replace a route's own, so these must be left alone,
 * or an email's body would lose its stricter policy. A test fails when a route is missing here or a page is caught.
 */
const routeHandlerPaths = [
  /^\/api\//,
  /^\/addresses\/[^/]+\/export$/,
  /^\/operations\/alerts$/,
  /^\/emails\/[^/]+\/./,
  /^\/(emails|suppressions)\/export$/,
  /^\/templates\/-\/(frame|image|preview|problems)$/,
];

export function isPagePath(pathname: string): boolean {
  return !routeHandlerPaths.some((pattern) => pattern.test(pathname));
}

/** The Content-Security-Policy of the dashboard's pages: nothing from another host, and no script but ours. */
export function pagePolicy(nonce: string): string {
  // React rebuilds server stack traces with `eval` in development.
  const development = process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : "";
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'${development}`,
    // Monaco, Recharts and Radix position their parts with inline styles.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "worker-src 'self' blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}
