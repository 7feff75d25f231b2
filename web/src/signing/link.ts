import { remembered } from "../storage";

const memories = new Map<string, ReturnType<typeof remembered>>();

/** The token of the link that opened this signer's page, kept for as long as the tab. */
export function linkToken(signerId: string) {
  const memory = memories.get(signerId) ?? remembered("sessionStorage", `link:${signerId}`);
  memories.set(signerId, memory);
  return memory;
}

/** Moves the token out of the address, where the history, a screenshot or a sign-in provider would get it. */
export function captureLinkToken(): boolean {
  const signerId = location.pathname.match(/^\/sign\/[^/]+\/[^/]+\/([^/]+)/)?.[1];
  if (!signerId || location.hash.length < 2) return false;
  linkToken(signerId).set(location.hash.slice(1));
  history.replaceState(null, "", location.pathname + location.search);
  return true;
}

/** The signer who erased their data in this tab, which is why their link has ended. */
export const erasedHere = remembered("sessionStorage", "erased");
