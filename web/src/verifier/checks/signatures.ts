import { type History, signedParties } from "../history/state";
import type { ChainNode } from "../node";
import { type Finding, pass, skipped, worst } from "../report";

export async function checkSignatures(history: History, node: ChainNode | undefined, receipts: Map<number, boolean>) {
  const bySigner = new Map<string, Finding>();
  // One at a time, since public nodes refuse bursts.
  for (const { id, proof, walletAddress: wallet } of signedParties(history)) {
    bySigner.set(id, await proof.check({ domain: history.domain, wallet, node, receipts }));
  }
  const finding =
    bySigner.size === 0
      ? skipped("nobody has signed")
      : (worst([...bySigner.values()]) ?? pass(`${bySigner.size} of ${bySigner.size} hold`));
  return { finding, bySigner };
}
