import { problemOf } from "../wallets/wallet";

type Kind = "noFunds" | "reverted" | "costly" | "noContract" | "unseen" | "undeployed" | "noIdentity";

export class ChainProblem extends Error {
  readonly kind: Kind;

  constructor(kind: Kind, cause?: unknown) {
    super(kind, { cause });
    this.kind = kind;
  }
}

/** Why a transaction was not sent. Nodes agree on these words and on no code, and wallets wrap them. */
export function sendingProblem(error: unknown): Error {
  if (error instanceof ChainProblem) return error;
  const { message, data } = (error ?? {}) as { message?: string; data?: { message?: string } };
  const words = `${message} ${data?.message}`;
  if (/insufficient funds|exceeds allowance/i.test(words)) return new ChainProblem("noFunds", error);
  return /revert/i.test(words) ? new ChainProblem("reverted", error) : problemOf(error);
}
