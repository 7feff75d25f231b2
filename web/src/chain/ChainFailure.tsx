import { RubricaError } from "../client";
import { useChainTexts } from "../i18n/chain";
import { explain } from "../ui/Failure";
import { Notice } from "../ui/Notice";
import { chainName } from "../wallets/chains";
import { short, WalletProblem } from "../wallets/wallet";
import { ChainProblem } from "./problem";

function about(error: unknown, texts: ReturnType<typeof useChainTexts>): string {
  const t = texts.chain.problems;
  if (error instanceof ChainProblem) return t[error.kind];
  if (error instanceof WalletProblem) {
    const { trouble } = error;
    if (trouble.kind === "wrongAccount") return t.wrongAccount(short(trouble.expected));
    return trouble.kind === "wrongNetwork" ? t.wrongNetwork(chainName(trouble.chainId)) : t[trouble.kind];
  }
  if (error instanceof RubricaError) {
    if (error.details.code === "FORBIDDEN_SLASH") return t.noRight;
    if (error.code === "WALLET_REPORT_REFUSED") return t.reverted;
  }
  return explain(error, texts);
}

/** A `Failure` that also knows wallets and contracts. */
export function ChainFailure({ error }: { error: unknown }) {
  const texts = useChainTexts();
  return error ? <Notice tone="bad">{about(error, texts)}</Notice> : null;
}
