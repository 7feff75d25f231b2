import { type History, signedParties } from "../history/state";
import type { ChainNode } from "../node";
import { checkIntent } from "../proofs/two-phase";
import { type Finding, pass, skipped, worst } from "../report";

export async function checkSignatures(history: History, node: ChainNode | undefined, receipts: Map<number, boolean>) {
  const { domain, documentId, documentHash } = history;
  const bySigner = new Map<string, Finding>();
  // One at a time, since public nodes refuse bursts.
  for (const { id, proof, intent, finalFile, walletAddress: wallet } of signedParties(history)) {
    const context = { domain, wallet, node, receipts };
    const signed = await proof.check(context);
    const intended = intent && proof.kind === "TWO_PHASE" ? await checkIntent(intent, context) : undefined;
    const finalized = finalFile && (await proof.checkFinal?.({ ...finalFile, documentId, documentHash }, context));
    bySigner.set(id, worst([signed, intended ?? signed, finalized ?? signed]) ?? signed);
  }
  const finding =
    bySigner.size === 0
      ? skipped("nobody has signed")
      : (worst([...bySigner.values()]) ?? pass(`${bySigner.size} of ${bySigner.size} hold`));
  return { finding, bySigner };
}
