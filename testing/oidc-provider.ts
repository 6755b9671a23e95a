import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";

const client = { client_id: "postroom", client_secret: "a made-up client secret" };

/** A real OpenID provider on loopback. It signs in whatever address is typed, verified unless it begins "unverified". */
export async function startOidcProvider() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  function serve(productUrl: string) {
    const provider = new Provider(issuer, {
      clients: [{ ...client, redirect_uris: [`${productUrl}/api/auth/callback/oidc`] }],
      pkce: { required: () => true },
      claims: { email: ["email", "email_verified"] },
      cookies: { keys: ["a made-up cookie key"] },
      // Its own pages load a font from another host.
      features: { devInteractions: { enabled: false } },
      findAccount: (_context, email) => ({
        accountId: email,
        claims: () => ({ sub: email, email, email_verified: !email.startsWith("unverified") }),
      }),
    });
    const answer = provider.callback();
    server.on("request", async (request, response) => {
      if (request.url === "/favicon.ico") return response.end();
      if (!request.url?.startsWith("/interaction/")) return answer(request, response);
      if (request.method === "GET")
        return response.setHeader("content-type", "text/html").end('<form method="post"><input name="account">');
      const accountId = new URLSearchParams(await text(request)).get("account") ?? "";
      const grant = new provider.Grant({ accountId, clientId: client.client_id });
      grant.addOIDCScope("openid email");
      await provider.interactionFinished(request, response, {
        login: { accountId },
        consent: { grantId: await grant.save() },
      });
    });
  }

  return {
    settings: {
      POSTROOM_OIDC_ISSUER: issuer,
      POSTROOM_OIDC_CLIENT_ID: client.client_id,
      POSTROOM_OIDC_CLIENT_SECRET: client.client_secret,
      POSTROOM_OIDC_NAME: "Example ID",
    },
    serve,
    stop: () => server.close().closeAllConnections(),
  };
}
