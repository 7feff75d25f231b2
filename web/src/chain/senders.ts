import { useEffect } from "react";
import { config } from "../config";
import { useChainTexts } from "../i18n/chain";
import type { Transaction } from "../session/provider";
import { account, canSignIn, identityProvider, signIn } from "../session/session";
import { useBrowserWallets } from "../wallets/discovery";
import { type Eip1193Provider, injectedWallet } from "../wallets/injected";
import { problemOf, sameAddress, type Wallet, WalletProblem } from "../wallets/wallet";
import { ChainProblem, sendingProblem } from "./problem";

/** Bounds what someone else's contract wallet can spend of the payer's gas. The service's relay has the same. */
const MAX_GAS = 1_000_000;

/** A wallet that can also pay for a transaction. */
export interface Sender extends Wallet {
  /** The address that it is on now. */
  address(): Promise<string>;
  send(transaction: Transaction, from: string): Promise<void>;
}

function browserSender(provider: Eip1193Provider): Sender {
  const wallet = injectedWallet(provider);
  return {
    ...wallet,
    async address() {
      const asked = provider.request({ method: "eth_requestAccounts" }) as Promise<string[]>;
      const [first] = await asked.catch((error) => Promise.reject(problemOf(error)));
      if (!first) throw new WalletProblem({ kind: "failed" });
      return first;
    },
    async send({ chainId, to, data }, from) {
      await wallet.connect(from, chainId);
      const params = [{ from, to, data }];
      try {
        // Another chain can have the same id, as the local one does. There, the call would cost a fee and do nothing.
        const code = await provider.request({ method: "eth_getCode", params: [to, "latest"] });
        if (code === "0x") throw new ChainProblem("noContract");
        // Some wallets let their owner pay for a call that will fail.
        const gas = await provider.request({ method: "eth_estimateGas", params });
        if (Number(gas) > MAX_GAS) throw new ChainProblem("costly");
        await provider.request({ method: "eth_sendTransaction", params });
      } catch (error) {
        throw sendingProblem(error);
      }
    },
  };
}

async function ownWallets(): Promise<[string, ...string[]]> {
  const known = (await identityProvider()).account();
  const [first, ...rest] = (known?.wallets.length ? known : await signIn())?.wallets ?? [];
  if (!first) throw new WalletProblem({ kind: "signInClosed" });
  return [first, ...rest];
}

/** The embedded wallet of whoever is signed in, or signs in now. */
export const accountSender: Sender = {
  address: async () => (await ownWallets())[0],
  async connect(address) {
    if (!(await ownWallets()).some((own) => sameAddress(own, address)))
      throw new WalletProblem({ kind: "wrongSignIn", email: null });
  },
  signTypedData: async (data, address) =>
    (await identityProvider()).signTypedData(data, address).catch((error) => Promise.reject(problemOf(error))),
  async send(transaction, from) {
    await accountSender.connect(from, transaction.chainId);
    await (await identityProvider())
      .sendTransaction(transaction, from)
      .catch((error) => Promise.reject(sendingProblem(error)));
  },
};

/** The wallets at hand, each named as a sentence would. */
export function useSenders(): { id: string; name: string; sender: Sender }[] {
  const { chain: t, signing } = useChainTexts();
  const person = account.use();
  useEffect(() => {
    // A failure shows when its button is pressed, which tries again.
    if (canSignIn()) identityProvider().catch(() => {});
  }, []);
  const found = useBrowserWallets().map(({ id, name, provider }) => ({
    id,
    name: name || signing.methods.yourWallet,
    sender: browserSender(provider),
  }));
  if (config.privyAppId) return [...found, { id: "account", name: t.accountWallet, sender: accountSender }];
  // The local sign-in has no dialog to open.
  const practice = { id: "account", name: signing.methods.practiceName, sender: accountSender };
  return person?.wallets.length ? [...found, practice] : found;
}
