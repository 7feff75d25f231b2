import type { WalletData } from "../client/types.ts";

export interface Account {
  id: string;
  email: string | null;
  /** The wallets that the provider can sign with. */
  wallets: string[];
}

/** A call to a contract. It moves no funds. */
export interface Transaction {
  chainId: number;
  to: string;
  data: string;
}

/** All that the pages need of Privy. The local stack's sign-in has the same shape. */
export interface IdentityProvider {
  account(): Account | null;
  /** Resolves once the person is in and has a wallet, or with null if they gave up. `email` is a suggestion. */
  signIn(email?: string): Promise<Account | null>;
  signOut(): Promise<void>;
  accessToken(): Promise<string | null>;
  /** Null where the app has identity tokens turned off. */
  identityToken(): Promise<string | null>;
  /** Rejects with EIP-1193's code 4001 if the person refuses. */
  signTypedData(data: WalletData, address: string): Promise<string>;
  /** Resolves once it is sent, which is before it is in a block. The wallet pays the fee. */
  sendTransaction(transaction: Transaction, address: string): Promise<void>;
  /** Leaves for X, which sends the person back to this page. The local stack's people have an account already. */
  linkX?(): void;
}

/** What it takes to call the API as someone. An OIDC issuer gives this much, and no wallet. */
export type Session = Pick<IdentityProvider, "account" | "signOut" | "accessToken" | "identityToken">;

/** What `/privy/index.js` exports. */
export interface PrivyModule {
  connect(appId: string): Promise<IdentityProvider>;
}
