import type { IdentityProvider } from "../session/provider";
import { claimIdentity, identityProvider, signIn } from "../session/session";
import { problemOf, sameAddress, type Wallet, WalletProblem } from "./wallet";

function walletOf(signedIn: () => Promise<IdentityProvider>): Wallet {
  let provider: IdentityProvider;
  return {
    async connect(address) {
      provider = await signedIn();
      const account = provider.account();
      if (!account) throw new WalletProblem({ kind: "signInClosed" });
      // Before signing, so that the evidence says that the provider vouched for this wallet.
      await claimIdentity(provider);
      if (!account.wallets.some((wallet) => sameAddress(wallet, address))) {
        throw new WalletProblem({ kind: "wrongSignIn", email: account.email });
      }
    },
    signTypedData: (data, address) =>
      provider.signTypedData(data, address).catch((error) => Promise.reject(problemOf(error))),
  };
}

/** The wallet that Privy keeps for whoever signs in. */
export const privyWallet = (email: string | null) =>
  walletOf(async () => {
    const provider = await identityProvider();
    if (!provider.account()?.wallets.length) await signIn(email ?? undefined);
    return provider;
  });

export const practiceWallet = (email: string) =>
  walletOf(async () => (await import("../local/practice")).practiceSigner(email));
