import { generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";
import { runStack } from "./stack";

const CLIENT_ID = "rubrica-pages";

// The provider's own development pages load a font from the internet.
const LOGIN_PAGE = `<!doctype html><title>Issuer</title><form method="post">
  <label>Login <input name="login"></label><button>Continue</button><button name="refuse" value="yes">Refuse</button>
</form>`;

function providerFor(issuer: string, pages: string): Provider {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const client = { client_id: CLIENT_ID, redirect_uris: [`${pages}/oidc/callback`] };
  return new Provider(issuer, {
    clients: [{ ...client, token_endpoint_auth_method: "none", grant_types: ["authorization_code", "refresh_token"] }],
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    cookies: { keys: [randomUUID()] },
    claims: { email: ["email", "email_verified"] },
    features: { devInteractions: { enabled: false }, claimsParameter: { enabled: true } },
    pkce: { required: () => true },
    ttl: { AccessToken: 3600, IdToken: 3600, RefreshToken: 86_400, Grant: 86_400, Session: 86_400, Interaction: 600 },
    clientBasedCORS: (_, origin) => origin === pages,
    issueRefreshToken: (_, __, code) => code.accountId?.startsWith("renewing") ?? false,
    renderError: (context, { error }) => {
      context.body = error;
    },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, email: `${sub}@work.example`, email_verified: true }),
    }),
  });
}

async function interact(provider: Provider, request: IncomingMessage, response: ServerResponse) {
  if (request.method === "GET") return void response.setHeader("Content-Type", "text/html").end(LOGIN_PAGE);
  const form = new URLSearchParams(await text(request));
  if (form.has("refuse")) return provider.interactionFinished(request, response, { error: "access_denied" });
  const accountId = form.get("login") ?? "";
  const grant = new provider.Grant({ accountId, clientId: CLIENT_ID });
  grant.addOIDCScope("openid email");
  grant.addOIDCClaims(["email", "email_verified"]);
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  return provider.interactionFinished(request, response, result);
}

/**
 * A stack that trusts an `oidc-provider` on loopback. The login `x` has the address `x@work.example`, and gets a
 * refresh token if it starts with "renewing".
 */
export async function runStackWithIssuer() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const stack = await runStack({ RUBRICA_OIDC_ISSUER: issuer, RUBRICA_OIDC_CLIENT_ID: CLIENT_ID });
  const provider = providerFor(issuer, stack.url);
  const answer = provider.callback();
  server.on("request", (request, response) => {
    response.setHeader("Referrer-Policy", "no-referrer");
    return request.url?.startsWith("/interaction/") ? interact(provider, request, response) : answer(request, response);
  });
  async function stop() {
    server.close().closeAllConnections();
    await stack.stop();
  }
  return { url: stack.url, stop };
}
