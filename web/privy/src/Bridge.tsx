import {
  getIdentityToken,
  type User,
  useCreateWallet,
  useLinkAccount,
  useLogin,
  usePrivy,
  useSendTransaction,
  useSignTypedData,
} from "@privy-io/react-auth";
import { useEffect, useRef } from "react";
import type { Account, IdentityProvider } from "../../src/session/provider.ts";

function accountOf(user: User | null): Account | null {
  if (!user) return null;
  const wallets = user.linkedAccounts.flatMap((linked) =>
    linked.type === "wallet" && linked.chainType === "ethereum" && linked.walletClientType?.startsWith("privy")
      ? [linked.address]
      : [],
  );
  return { id: user.id, email: user.email?.address ?? null, wallets };
}

/** Turns Privy's hooks into the plain object that the pages call. */
export function Bridge({ onReady }: { onReady(provider: IdentityProvider): void }) {
  const privy = usePrivy();
  const { signTypedData } = useSignTypedData();
  const { createWallet } = useCreateWallet();
  const { sendTransaction } = useSendTransaction();
  const { linkTwitter } = useLinkAccount();
  // Also set as a sign-in or sign-out ends, since the pages ask before React has rendered again.
  const account = useRef<Account | null>(null);
  const endLogin = useRef<() => void>(undefined);
  const { login } = useLogin({
    onComplete({ user }) {
      account.current = accountOf(user);
      endLogin.current?.();
    },
    // After any other error the dialog stays open, and the person can try again in it.
    onError: (code) => code === "exited_auth_flow" && endLogin.current?.(),
  });

  const latest = useRef({ privy, login, signTypedData, sendTransaction, createWallet, linkTwitter });
  useEffect(() => {
    latest.current = { privy, login, signTypedData, sendTransaction, createWallet, linkTwitter };
  });
  useEffect(() => {
    account.current = accountOf(privy.user);
  }, [privy.user]);

  useEffect(() => {
    if (!privy.ready) return;
    onReady({
      account: () => account.current,
      async signIn(email) {
        if (!account.current) {
          await new Promise<void>((resolve) => {
            endLogin.current = resolve;
            latest.current.login(email ? { prefill: { type: "email", value: email } } : undefined);
          });
        } else if (account.current.wallets.length === 0) {
          const { address } = await latest.current.createWallet();
          account.current = { ...account.current, wallets: [address] };
        }
        return account.current;
      },
      async signOut() {
        await latest.current.privy.logout();
        account.current = null;
      },
      accessToken: () => latest.current.privy.getAccessToken(),
      // Fetched anew, so that it lists a wallet that was made a moment ago.
      identityToken: getIdentityToken,
      async signTypedData(data, address) {
        return (await latest.current.signTypedData(data, { address })).signature;
      },
      async sendTransaction(transaction, address) {
        // Unlike a signature this costs money, so Privy's prompt shows the fee.
        await latest.current.sendTransaction(transaction, { address, uiOptions: { showWalletUIs: true } });
      },
      linkX: () => latest.current.linkTwitter(),
    });
  }, [privy.ready, onReady]);

  return null;
}
