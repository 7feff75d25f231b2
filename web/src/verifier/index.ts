import { verifyFile } from "./evidence-file";
import { type Input, readEvidence, readSettings } from "./input";
import type { Report } from "./report";
import { verifyReceipt } from "./signer-receipt";

export { MAX_BYTES } from "./json";
export type {
  Check,
  CheckName,
  Domain,
  Outcome,
  ProofKind,
  Report,
  ReportedDocument,
  ReportedSigner,
  Standing,
  Statement,
  Verdict,
} from "./report";
export { UnreadableError } from "./unreadable";
export type { Input };

/**
 * Checks an evidence file or a signer's or reader's receipt as `docs/evidence.md` specifies, and talks to nobody but `rpcUrl`.
 * PDFs are left to `./pdf`, so that its libraries are loaded only for them.
 * Rejects with an `UnreadableError` if an input is not what it was given as.
 */
export async function verifyEvidence(input: Input): Promise<Report> {
  const [evidence, settings] = [readEvidence(input.evidence), readSettings(input)];
  return "manifest" in evidence ? verifyFile(evidence, settings) : verifyReceipt(evidence, settings);
}
