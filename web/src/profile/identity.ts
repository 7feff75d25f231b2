import { config } from "../config";
import { identityProvider } from "../session/session";

export async function identityToken(): Promise<string | null> {
  const provider = await identityProvider();
  const person = provider.account();
  if (config.privyAppId || !person) return provider.identityToken();
  return (await import("../local/links")).practiceIdentityToken(person);
}

export interface Links {
  xAccount?: string;
  xName?: string;
  smartWallet?: string;
}

/** What a token says would be published, to show it first. The service reads the token for itself. */
export function linksOf(token: string): Links {
  const payload = (token.split(".")[1] ?? "").replaceAll("-", "+").replaceAll("_", "/");
  const { linked_accounts: linked = [] } = JSON.parse(atob(payload));
  const accounts: Record<string, string>[] = typeof linked === "string" ? JSON.parse(linked) : linked;
  const first = (type: string) => accounts.find((account) => account.type === type);
  const x = first("twitter_oauth");
  return { xAccount: x?.subject, xName: x?.username, smartWallet: first("smart_wallet")?.address };
}
