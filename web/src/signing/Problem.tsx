import { DocumentChangedError, RubricaError, WrongPhaseError } from "../client";
import { type Texts, useTexts } from "../i18n";
import { account, signOut } from "../session/session";
import { Button } from "../ui/Button";
import { explain } from "../ui/Failure";
import { Notice } from "../ui/Notice";
import { chainName } from "../wallets/chains";
import { short, WalletProblem, type WalletTrouble } from "../wallets/wallet";
import type { SigningRequest } from "./request";

const PHASE_CODES: unknown[] = ["DOC_INTENT_REQUIRED", "DOC_INTENT_PENDING", "DOC_WINDOW_NOT_OPEN"];

export function aboutWallet(trouble: WalletTrouble, { signer, document }: SigningRequest, texts: Texts) {
  const t = texts.signing.problems;
  switch (trouble.kind) {
    case "wrongAccount":
      return t.wrongAccount(short(trouble.expected), trouble.found && short(trouble.found), document.companyName);
    case "wrongSignIn":
      return trouble.email?.toLowerCase() === signer.email?.toLowerCase()
        ? t.otherWallet(short(signer.walletAddress ?? ""), document.companyName)
        : t.wrongSignIn(trouble.email, signer.email ?? "");
    case "wrongNetwork":
      return t.wrongNetwork(chainName(trouble.chainId));
    default:
      return t[trouble.kind];
  }
}

function about(error: unknown, request: SigningRequest, texts: Texts) {
  const t = texts.signing.problems;
  if (error instanceof WalletProblem) return aboutWallet(error.trouble, request, texts);
  if (error instanceof DocumentChangedError) return t.changed;
  const [code, wallet] = [error instanceof RubricaError && error.code, request.signer.walletAddress];
  if (code === "DOC_NOT_YOUR_TURN") return t.notYourTurn;
  if (code === "DOC_WALLET_STOLEN") return t.stolen(request.document.companyName);
  if (error instanceof WrongPhaseError || PHASE_CODES.includes(code)) return t.otherPhase;
  if (code === "DOC_SIGNATURE_INVALID" && wallet) return t.invalid(short(wallet));
  return { title: t.notSigned, text: explain(error, texts) };
}

/** Why there is no signature yet, and what to do next. */
export function Problem({ error, request }: { error: unknown; request: SigningRequest }) {
  const t = useTexts();
  const person = account.use();
  const { title, text } = about(error, request, t);
  return (
    <>
      <Notice tone="bad" title={title}>
        {text}
      </Notice>
      {person && error instanceof WalletProblem && error.trouble.kind === "wrongSignIn" && (
        <Button onClick={signOut}>{t.signing.otherAccount}</Button>
      )}
    </>
  );
}
