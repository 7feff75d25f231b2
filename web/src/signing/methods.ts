import { useEffect } from "react";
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
  /** Signs the document whose bytes have `readHash`. */
  sign(readHash: string): Promise<unknown>;
}

function signingWith(wallet: Wallet, address: string, { api, path, document }: SigningRequest): Method["sign"] {
  return async (readHash) => {
    await wallet.connect(address, document.domain.chainId);
    await api.signers.sign(path, readHash, (data) => wallet.signTypedData(data, address));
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

  const methods: Method[] = [];
  if (config.privyAppId) {
    methods.push({
      id: "privy",
      label: t.privy,
      note: t.privyNote,
      sign: signingWith(privyWallet(email), walletAddress, request),
    });
  }
  if (email && practiceAddress && sameAddress(practiceAddress(email), walletAddress)) {
    const sign = signingWith(practiceWallet(email), walletAddress, request);
    methods.push({ id: "practice", label: t.practice, note: t.practiceNote, sign });
  }
  for (const { id, name, provider } of browserWallets) {
    const label = name ? t.wallet(name) : t.unnamedWallet;
    methods.push({
      id,
      label,
      note: t.walletNote,
      sign: signingWith(injectedWallet(provider), walletAddress, request),
    });
  }
  return methods;
}
