import { apiWith } from "../api";
import { config } from "../config";
import { createStore } from "../store";
import { within } from "../within";
import { oidcEndsAt } from "./oidcState";
import type { Account, IdentityProvider, PrivyModule, Session } from "./provider";

const PRIVY_MODULE = "/privy/index.js";
const PATIENCE_MS = 45_000;

/** Undefined until the session has been loaded. */
export const account = createStore<Account | null | undefined>(undefined);

/** With Privy or the local stack's stand-in. `useCanSignIn` counts an OIDC issuer too. */
export const canSignIn = () => Boolean(config.privyAppId || config.local);

async function load(): Promise<IdentityProvider> {
  if (!config.privyAppId) return (await import("../local/practice")).practiceProvider();
  const privy: PrivyModule = await import(/* @vite-ignore */ new URL(PRIVY_MODULE, location.href).href);
  return privy.connect(config.privyAppId);
}

let loading: Promise<IdentityProvider> | undefined;
let resuming: Promise<Session | null> | undefined;
/** While there is one it is the session, and Privy is only a wallet. */
let oidc: Session | null = null;

const show = (provider: Session | null) => account.set((oidc ?? provider)?.account() ?? null);

export function identityProvider(): Promise<IdentityProvider> {
  loading ??= load().then(
    (provider) => {
      show(provider);
      return provider;
    },
    (error) => {
      loading = undefined;
      throw error;
    },
  );
  // Where Privy is blocked or down, its SDK may never get ready.
  return within(PATIENCE_MS, loading, new Error("The sign-in provider did not answer"));
}

function oidcSession(): Promise<Session | null> {
  const resume = async () => {
    oidc = oidcEndsAt.get() ? await (await import("./oidc")).resume() : null;
    return oidc;
  };
  resuming ??= resume().catch((error) => {
    resuming = undefined;
    throw error;
  });
  return resuming;
}

/** The OIDC session if there is one, and otherwise Privy's. Null where there is neither. */
export async function session(): Promise<Session | null> {
  return (await oidcSession()) ?? (canSignIn() ? identityProvider() : null);
}

/** Finds out who is signed in. */
export const loadAccount = async () => show(await session());

/** Has the next call look again for an OIDC session. */
export function forgetSession() {
  [resuming, oidc] = [undefined, null];
}

export async function signIn(email?: string): Promise<Account | null> {
  const person = await (await identityProvider()).signIn(email);
  account.set(oidc?.account() ?? person);
  return person;
}

export async function signOut(): Promise<void> {
  const ended = await oidcSession();
  await ended?.signOut();
  forgetSession();
  if (ended) account.set(null);
  // Privy may have a session beside the issuer's, as the same person's wallet.
  if (canSignIn()) await (await identityProvider()).signOut();
  account.set(null);
}

/** The API, as whoever is signed in. */
export const sessionApi = () => apiWith(async () => (await session())?.accessToken());

/** Takes the person's places and has their wallets recorded as verified, if the provider can vouch for them. */
export async function claimIdentity(provider: Session | null) {
  const [api, token] = [apiWith(() => provider?.accessToken()), await provider?.identityToken()];
  return token ? api.me.claim(token) : api.me.get();
}
