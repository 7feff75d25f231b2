import type { Contracts } from "../evidence";
import { type History, signedParties } from "../history/state";
import { type ChainNode, unlessNodeFails } from "../node";
import { type Finding, type Standing, unknown } from "../report";
import { readStandings } from "../standing";

interface Custody {
  standings?: Map<string, Standing>;
  /** Only where there is doubt. A later report voids nothing, or a signer could take a signature back at will. */
  doubt?: Finding;
}

export async function checkCustody(history: History, node: ChainNode, contracts: Contracts): Promise<Custody> {
  if (!contracts.stolenWallets && !contracts.profiles) return {};
  const signatures = signedParties(history).flatMap(({ walletAddress: wallet, at }) => (wallet ? { wallet, at } : []));
  const wallets = signatures.map(({ wallet }) => wallet);
  const standings = await unlessNodeFails(() => readStandings(node, contracts, wallets));
  if (!(standings instanceof Map)) {
    return contracts.stolenWallets ? { doubt: unknown(`reports of theft could not be read: ${standings.detail}`) } : {};
  }
  for (const { wallet, at } of signatures) {
    const reportedAt = standings.get(wallet)?.reportedStolenAt;
    if (reportedAt && Date.parse(reportedAt) < Date.parse(at)) {
      return { standings, doubt: unknown(`${wallet} was reported stolen at ${reportedAt}, before it signed at ${at}`) };
    }
  }
  return { standings };
}
