import { activeParties, type History } from "./history/state";
import { PROVES } from "./proofs/proof";
import type { Finding, ReportedDocument, Standing } from "./report";

/** From the events alone. The file's summary is never shown. */
export function describeDocument(
  history: History,
  signatures: Map<string, Finding>,
  anchoredAt: string | undefined,
  standings: Map<string, Standing> | undefined,
): ReportedDocument {
  return {
    id: history.documentId,
    kind: history.kind,
    title: history.title,
    companyName: history.companyName,
    selfService: history.selfService,
    documentHash: history.documentHash,
    domain: history.domain,
    evidenceRoot: history.evidenceRoot,
    anchoredAt: anchoredAt ?? null,
    signers: activeParties(history).map(({ state, ...party }) => ({
      id: party.id,
      signerName: party.name,
      role: party.role,
      method: party.method,
      status: state.status === "REMOVED" ? "PENDING" : state.status,
      signedAt: state.status === "SIGNED" ? state.at : null,
      proof: state.status === "SIGNED" ? state.proof.kind : null,
      proves: state.status === "SIGNED" ? PROVES[state.proof.kind] : null,
      order: party.order,
      standing: (state.status === "SIGNED" && party.walletAddress && standings?.get(party.walletAddress)) || null,
      finalHash: party.finalFile?.finalHash ?? null,
      addressReplaced: party.addressReplaced,
      walletAddress: party.walletAddress,
      walletBinding: state.status === "SIGNED" && state.walletBinding !== "NONE" ? state.walletBinding : null,
      walletReplaced: party.walletReplaced,
      result: signatures.get(party.id)?.result ?? null,
    })),
  };
}
