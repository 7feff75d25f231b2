import { useEffect } from "react";
import type { WalletData } from "../client";
import { config } from "../config";
import { useTexts } from "../i18n";
import { usePracticeAddress } from "../local/usePracticeAddress";
import { identityProvider } from "../session/session";
import { useBrowserWallets } from "../wallets/discovery";
import { practiceWallet, privyWallet } from "../wallets/embedded";
import { injectedWallet } from "../wallets/injected";
import { sameAddress, type Wallet } from "../wallets/wallet";
import type { SigningRequest } from "./request";

/** One button on the signing page. */
export interface Method {
  id: string;
  label: string;
  /** Said beside the button, when it is the main one. */
  note?: string;
  /** As a sentence names it. The embedded wallet has none, since its owner need not know of it. */
  walletName?: string;
  /** Makes the wallet ready, and gives what signs with it. */
  connect(): Promise<(data: WalletData) => Promise<string>>;
}

function through(wallet: Wallet, address: string, { document }: SigningRequest): Pick<Method, "connect"> {
  return {
    async connect() {
      await wallet.connect(address, document.domain.chainId);
      return (data) => wallet.signTypedData(data, address);
    },
  };
}

/** The ways in which this person can sign here, the easiest first. Undefined until that is known. */
export function useMethods(request: SigningRequest): Method[] | undefined {
  const { methods: t } = useTexts().signing;
  const { email, walletAddress } = request.signer;
  const browserWallets = useBrowserWallets();
  const practiceAddress = usePracticeAddress();
  useEffect(() => {
    // Loaded while the person reads. A failure shows when they press the button, which tries again.
    if (config.privyAppId) identityProvider().catch(() => {});
  }, []);
  if (!walletAddress) return [];
  if (config.local && !practiceAddress) return undefined;

  const named = (walletName: string) => ({ walletName, label: t.wallet(walletName) });
  const methods: Method[] = [];
  if (config.privyAppId) {
    methods.push({
      id: "privy",
      label: t.privy,
      note: t.privyNote,
      ...through(privyWallet(email), walletAddress, request),
    });
  }
  if (email && practiceAddress && sameAddress(practiceAddress(email), walletAddress)) {
    methods.push({
      id: "practice",
      ...named(t.practiceName),
      note: t.practiceNote,
      ...through(practiceWallet(email), walletAddress, request),
    });
  }
  for (const { id, name, provider } of browserWallets) {
    methods.push({
      id,
      ...named(name || t.yourWallet),
      note: t.walletNote,
      ...through(injectedWallet(provider), walletAddress, request),
    });
  }
  return methods;
}
