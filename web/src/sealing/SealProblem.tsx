import { RubricaError } from "../client";
import { sessionFault } from "../client/guest";
import { type Texts, useTexts } from "../i18n";
import { aboutWallet } from "../signing/Problem";
import type { SigningRequest } from "../signing/request";
import { explain } from "../ui/Failure";
import { Notice } from "../ui/Notice";
import { WalletProblem } from "../wallets/wallet";
import { draftsOf } from "./drafts";
import { Obstacle } from "./obstacle";

function about(error: unknown, request: SigningRequest, texts: Texts): string {
  const t = texts.sealing.own;
  if (error instanceof Obstacle) return { ...texts.sealing.reasons, ...t.obstacles }[error.kind];
  if (error instanceof WalletProblem) {
    const { kind } = error.trouble;
    // The signing page's words for these say that nothing was signed, or send the person to the company.
    if (kind === "refused" || kind === "failed") return t.notConfirmed;
    if (kind === "wrongAccount") return t.otherWallet(error.trouble.expected);
    const { title, text } = aboutWallet(error.trouble, request, texts);
    return `${title}. ${text}`;
  }
  if (!(error instanceof RubricaError)) return explain(error, texts);
  if (error.code === "DOC_ALREADY_SEALED") {
    const drafts = draftsOf(request.signer.id).all();
    const sealed = drafts.find(({ digest }) => digest === error.details.byteRangeDigest);
    return sealed ? t.sealedAnother(sealed.baseName) : t.sealedElsewhere;
  }
  if (sessionFault(error) || error.code === "DOC_SIGNATURE_INVALID") {
    return request.signer.walletAddress ? t.otherWallet(request.signer.walletAddress) : t.otherBrowser;
  }
  return explain(error, texts);
}

export function SealProblem({ error, request, saved }: { error: unknown; request: SigningRequest; saved: boolean }) {
  const texts = useTexts();
  return (
    <Notice tone="bad" title={saved ? texts.sealing.own.notRecorded : texts.sealing.own.notSealed}>
      {about(error, request, texts)}
    </Notice>
  );
}
