import type { WalletData } from "../client";

/** A way to get one signature from one address. */
export interface Wallet {
  /** Makes ready to sign as `address` on `chainId`, or throws a `WalletProblem`. */
  connect(address: string, chainId: number): Promise<void>;
  signTypedData(data: WalletData, address: string): Promise<string>;
}

export type WalletTrouble =
  | { kind: "refused" | "busy" | "silent" | "signInClosed" | "failed" }
  | { kind: "wrongAccount"; expected: string; found: string | undefined }
  | { kind: "wrongSignIn"; email: string | null }
  | { kind: "wrongNetwork"; chainId: number };

export class WalletProblem extends Error {
  readonly trouble: WalletTrouble;

  constructor(trouble: WalletTrouble, cause?: unknown) {
    super(trouble.kind, { cause });
    this.trouble = trouble;
  }
}

export const sameAddress = (one: string, other: string) => one.toLowerCase() === other.toLowerCase();

export const short = (address: string) => `${address.slice(0, 6)}…${address.slice(-4)}`;

/** The EIP-1193 code of an error. Mobile wallets wrap theirs in a generic one. */
export function codeOf(error: unknown): number | undefined {
  const { code, data } = (error ?? {}) as { code?: number; data?: { originalError?: { code?: number } } };
  return data?.originalError?.code ?? code;
}

const USER_REJECTED = 4001;
const ALREADY_ASKING = -32002;

export function problemOf(error: unknown): WalletProblem {
  if (error instanceof WalletProblem) return error;
  const code = codeOf(error);
  const kind = code === USER_REJECTED ? "refused" : code === ALREADY_ASKING ? "busy" : "failed";
  return new WalletProblem({ kind }, error);
}
