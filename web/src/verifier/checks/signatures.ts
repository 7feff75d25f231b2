import { type History, signedParties } from "../history/state";
import type { ChainNode } from "../node";
import { type Finding, pass, skipped, worst } from "../report";

export async function checkSignatures(history: History, node: ChainNode | undefined, receipts: Map<number, boolean>) {
  const { domain, documentId, documentHash } = history;
  const bySigner = new Map<string, Finding>();
  // One at a time, since public nodes refuse bursts.
  for (const { id, proof, finalFile, walletAddress: wallet } of signedParties(history)) {
    const context = { domain, wallet, node, receipts };
    const signed = await proof.check(context);
    const finalized = finalFile && (await proof.checkFinal?.({ ...finalFile, documentId, documentHash }, context));
    bySigner.set(id, (finalized && worst([signed, finalized])) ?? signed);
  }
  const finding =
    bySigner.size === 0
      ? skipped("nobody has signed")
      : (worst([...bySigner.values()]) ?? pass(`${bySigner.size} of ${bySigner.size} hold`));
  return { finding, bySigner };
}
