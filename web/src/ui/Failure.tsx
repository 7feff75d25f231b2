import { RubricaError } from "../client";
import { type Texts, useTexts } from "../i18n";
import { Notice } from "./Notice";

export function explain(error: unknown, t: Texts): string {
  if (!(error instanceof RubricaError)) return t.errors.network;
  if (error.status === 401) return t.errors.signInAgain;
  // The API's message for this code speaks of a cancellation or a missing file.
  if (error.code === "DOC_NOT_SIGNABLE" && error.details.reason === "OTHER_CHAIN") return t.errors.otherChain;
  const { walletAddress } = error.details;
  if (error.code === "DOC_WALLET_STOLEN" && walletAddress) return t.errors.stolenWallet(String(walletAddress));
  const fields = error.validationErrors.map(({ field, message }) =>
    field === "body" ? message : `${field}: ${message}`,
  );
  return `${fields.join("; ") || error.message}.`;
}

export function Failure({ error }: { error: unknown }) {
  const t = useTexts();
  return error ? <Notice tone="bad">{explain(error, t)}</Notice> : null;
}
