import type { DocumentPath, Rubrica, RubricaDocument, Signer } from "../../client";
import type { DocumentState } from "../../document/useDocument";

/** A document, as every part of its admin page sees it. */
export interface Managed extends DocumentState {
  api: Rubrica;
  path: DocumentPath;
  /** The person may manage documents, and this one can still change. */
  editable: boolean;
  refresh(): Promise<unknown>;
}

export const isOpen = ({ status, anchor }: RubricaDocument) => status !== "CANCELLED" && anchor.status === "NONE";

/** Erased before signing, after another party signed: neither a resend nor a removal is allowed. */
export const isLost = (signer: Signer, document: RubricaDocument) =>
  signer.signerName === null && signer.status !== "SIGNED" && document.signed > 0;

export const canBeReminded = ({ status, expired, queued, signerName, walletStolen }: Signer) =>
  status === "PENDING" && !expired && !queued && !walletStolen && signerName !== null;
