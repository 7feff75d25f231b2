import { type User, UserManager, WebStorageStateStore } from "oidc-client-ts";
import { apiWith } from "../api";
import { locale } from "../i18n";
import { routes } from "../routes";
import { remembered } from "../storage";
import { lapsed, oidcEndsAt } from "./oidcState";
import type { Account, Session } from "./provider";

/** A token is renewed this long before its end, so that it does not run out on its way to the API. */
const MARGIN_MS = 10_000;

/** Signing out here leaves the issuer's own session, which would let the next person in as the last. */
const askAgain = remembered("localStorage", "oidc-ask-again");

let known: UserManager | undefined;

async function userManager(): Promise<UserManager> {
  if (known) return known;
  const { oidc } = await apiWith().features();
  if (!oidc) throw new IssuerGone();
  known ??= new UserManager({
    authority: oidc.issuer,
    client_id: oidc.clientId,
    redirect_uri: new URL(routes.signedIn, location.href).href,
    scope: "openid email",
    // The library's timer follows the access token, and the ID token is the one that counts here.
    automaticSilentRenew: false,
    requestTimeoutInSeconds: 20,
    stateStore: new WebStorageStateStore({ store: sessionStorage }),
    // For all tabs, since a mail's link opens a new one.
    userStore: new WebStorageStateStore({ store: localStorage }),
  });
  return known;
}

class IssuerGone extends Error {}

/** By the token's lifetime and not its `exp`, since this device's clock may be wrong. */
const noteEnd = ({ profile }: User) => oidcEndsAt.set(String(Date.now() + (profile.exp - profile.iat) * 1000));

const isFresh = () => Date.now() < Number(oidcEndsAt.get()) - MARGIN_MS;

/** Leaves for the issuer's page, which sends the person back to `finishSignIn`. */
export async function startSignIn(returnTo: string): Promise<void> {
  const manager = await userManager();
  // Without this, an issuer may keep the address for its userinfo endpoint, which the API never reads.
  const claims = JSON.stringify({ id_token: { email: null, email_verified: null } });
  const { claims_parameter_supported } = await manager.metadataService.getMetadata();
  await manager.signinRedirect({
    state: returnTo,
    nonce: crypto.randomUUID(),
    prompt: askAgain.get() ? "login" : undefined,
    ui_locales: locale.get(),
    extraQueryParams: claims_parameter_supported ? { claims } : {},
  });
}

/** Trades the code in `url` for tokens, and gives the page that was asked for. */
export async function finishSignIn(url: string): Promise<unknown> {
  const user = await (await userManager()).signinRedirectCallback(url);
  noteEnd(user);
  askAgain.set(null);
  return user.state;
}

async function renew(manager: UserManager, user: User): Promise<User | null> {
  // Without a refresh token the library would try a hidden frame, which the pages' policy forbids.
  const renewed = user.refresh_token ? await manager.signinSilent().catch(() => null) : null;
  if (!renewed || renewed.id_token === user.id_token) return null;
  noteEnd(renewed);
  return renewed;
}

/** Whoever is signed in, with an ID token that is still good. */
async function freshUser(manager: UserManager): Promise<User | null> {
  const read = async () => {
    const user = await manager.getUser();
    return !user || isFresh() ? user : renew(manager, user);
  };
  // One at a time across tabs, since a refresh token may work only once.
  return navigator.locks.request("rubrica:oidc", read);
}

/** The session that an earlier sign-in left, unless it has ended. */
export async function resume(): Promise<Session | null> {
  const manager = await userManager().catch((error) => (error instanceof IssuerGone ? null : Promise.reject(error)));
  const first = manager && (await freshUser(manager));
  if (!first) {
    await manager?.removeUser();
    oidcEndsAt.set(null);
    return null;
  }
  const { sub, email } = first.profile;
  const account: Account = { id: `oidc:${sub}`, email: email ?? null, wallets: [] };
  async function token() {
    const user = await freshUser(manager as UserManager);
    // Another tab may have signed in as someone else, and this one must not act in their name.
    const own = user?.profile.sub === sub ? user.id_token : undefined;
    lapsed.set(!own);
    return own ?? null;
  }
  return {
    account: () => account,
    accessToken: token,
    identityToken: async () => (email ? token() : null),
    async signOut() {
      await manager.removeUser();
      oidcEndsAt.set(null);
      askAgain.set("yes");
      lapsed.set(false);
    },
  };
}
