// What the optional contracts say of the wallets that signed.

import { type Address, parseAbi } from "viem";
import { readContract } from "viem/actions";
import { contract } from "../settings.ts";
import type { History } from "./history.ts";
import { node } from "./registry.ts";

const WALLETS_PER_CALL = 8;
const CALLS_AT_ONCE = 8;
const abi = parseAbi([
  "struct Attestation { string service; string account; uint64 at; }",
  "struct Dispute { uint256 authorProfileId; uint256 amount; string comment; uint64 at; }",
  "struct Standing { uint256 profileId; Attestation[] attestations; uint256 disputeCount; Dispute[] disputes; }",
  "function standingOf(address[] wallets) view returns (Standing[])",
  "function reportedAtEach(address[] wallets) view returns (uint64[])",
]);

const [stolenWallets, profiles] = ["RUBRICA_STOLEN_WALLETS", "RUBRICA_PROFILES"].map(contract);

const time = (seconds: bigint) => new Date(Number(seconds) * 1000).toISOString();

async function readSome(wallets: Address[]) {
  const call = { abi, args: [wallets] } as const;
  const reports =
    stolenWallets && (await readContract(node, { ...call, address: stolenWallets, functionName: "reportedAtEach" }));
  const said = profiles && (await readContract(node, { ...call, address: profiles, functionName: "standingOf" }));
  return wallets.map((wallet, index) => {
    const [reportedAt, { profileId = 0n, attestations = [], disputeCount = 0n, disputes = [] } = {}] = [
      reports?.[index],
      said?.[index],
    ];
    return {
      wallet,
      reportedStolenAt: reportedAt ? time(reportedAt) : null,
      profileId: Number(profileId) || null,
      attestations: attestations.map((it) => ({ ...it, at: time(it.at) })),
      disputeCount: Number(disputeCount),
      disputes: disputes.map((it) => ({
        ...it,
        authorProfileId: Number(it.authorProfileId),
        amount: Number(it.amount),
        at: time(it.at),
      })),
    };
  });
}

/** There is doubt when a wallet was reported before it signed, or the node could not say. */
export async function checkCustody(history: History | undefined) {
  const standings = new Map<Address, { reportedStolenAt: string | null }>();
  const signed =
    history && (stolenWallets || profiles) ? [...history.parties.values()].filter(({ proof }) => proof) : [];
  const waiting = signed.map(({ walletAddress }) => walletAddress);
  const reader = async () => {
    while (waiting.length > 0) {
      for (const { wallet, ...standing } of await readSome(waiting.splice(0, WALLETS_PER_CALL)))
        standings.set(wallet, standing);
    }
  };
  try {
    await Promise.all(Array.from({ length: CALLS_AT_ONCE }, reader));
  } catch {
    return { standings: new Map(), inDoubt: Boolean(stolenWallets) };
  }
  const inDoubt = signed.some(({ walletAddress, answeredAt = "" }) => {
    const reportedAt = standings.get(walletAddress)?.reportedStolenAt;
    return reportedAt && reportedAt < answeredAt;
  });
  return { standings, inDoubt };
}
