import { useState } from "react";
import useSWR from "swr";
import type { DocumentPath, Rubrica, RubricaDocument, Signer } from "../client";

export interface DocumentState {
  document: RubricaDocument;
  signers: Signer[];
}

function paceOf(state: DocumentState): number {
  const { status, anchor } = state.document;
  if (status === "FULLY_SIGNED" || status === "CLOSED" || status === "CANCELLED") return 0;
  const mailing = state.signers.some((signer) => signer.delivery?.status === "QUEUED");
  return anchor.status === "PENDING" ? 1000 : mailing ? 3000 : 10_000;
}

/** A document with its signers, kept fresh while it can still change. */
export function useDocument(api: Rubrica, path: DocumentPath, reader = "") {
  // As state, since SWR asks a function for the interval only once the last one has run out.
  const [refreshInterval, setPace] = useState(0);
  return useSWR(
    ["document", path.documentId, reader],
    async (): Promise<DocumentState> => {
      const [document, { signers, documentId: _, ...progress }] = await Promise.all([
        api.documents.get(path),
        api.signers.status(path),
      ]);
      // The counts are taken from the answer that has the list, so the two agree.
      return { document: { ...document, ...progress }, signers };
    },
    { refreshInterval, onSuccess: (state) => setPace(paceOf(state)), dedupingInterval: 0, errorRetryCount: 4 },
  );
}
