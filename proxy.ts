import { type NextRequest, NextResponse } from "next/server";
import { isPagePath, pagePolicy } from "@/app/page-policy";
import { NONCE_HEADER, PATH_HEADER } from "@/lib/access/browser-names";

/** Adds the security headers. It checks no login: each page, action and download does that for itself. */
export function proxy(request: NextRequest): NextResponse {
  const { pathname, search } = request.nextUrl;
  const response = isPagePath(pathname) ? pageResponse(request, pathname + search) : NextResponse.next();
  response.headers.set("x-content-type-options", "nosniff");
  return response;
}

function pageResponse(request: NextRequest, path: string): NextResponse {
  const nonce = btoa(crypto.randomUUID());
  const policy = pagePolicy(nonce);

  // Next finds the nonce for its own scripts in the request's copy of the policy.
  const forwarded = new Headers(request.headers);
  forwarded.set("content-security-policy", policy);
  forwarded.set(NONCE_HEADER, nonce);
  forwarded.set(PATH_HEADER, path);

  return NextResponse.next({
    request: { headers: forwarded },
    headers: {
      "content-security-policy": policy,
      "x-frame-options": "DENY",
      "referrer-policy": "same-origin",
      "permissions-policy": "camera=(), microphone=(), geolocation=()",
    },
  });
}

export const config = { matcher: "/((?!_next/|monaco/|api/auth/).*)" };
