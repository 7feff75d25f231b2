import { BaseError, decodeFunctionResult, encodeFunctionData, type Hex, hexToBytes, parseAbi } from "viem";
import type { Contracts } from "./evidence";
import { type ChainNode, NodeError } from "./node";
import type { Standing } from "./report";

/** So that one call stays within a node's gas limit, however much has been said of each. */
const WALLETS_PER_CALL = 8;

// Texts are read as bytes, which are encoded alike: viem would trim a string's zeros and its byte-order mark.
const abi = parseAbi([
  "struct Attestation { bytes service; bytes account; uint64 at; }",
  "struct Dispute { uint256 authorProfileId; uint256 amount; bytes comment; uint64 at; }",
  "struct Standing { uint256 profileId; Attestation[] attestations; uint256 disputeCount; Dispute[] disputes; }",
  "function reportedAtEach(address[] wallets) view returns (uint64[])",
  "function standingOf(address[] wallets) view returns (Standing[])",
]);

const textOf = (hex: Hex) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(hexToBytes(hex));
const numberOf = (value: bigint) => Math.min(Number(value), 2 ** 64);

function timeOf(seconds: bigint): string {
  const time = new Date(Number(seconds) * 1000);
  if (Number.isNaN(time.getTime())) throw new NodeError("the node's answer is not a time");
  return time.toISOString();
}

async function ask<F extends "reportedAtEach" | "standingOf">(node: ChainNode, to: Hex, name: F, wallets: Hex[]) {
  const functionName: "reportedAtEach" | "standingOf" = name;
  const data = await node.call({ to, data: encodeFunctionData({ abi, functionName, args: [wallets] }) });
  try {
    const answers = decodeFunctionResult({ abi, functionName, data });
    if (answers.length === wallets.length) return answers as ReturnType<typeof decodeFunctionResult<typeof abi, F>>;
  } catch (error) {
    if (!(error instanceof BaseError)) throw error;
  }
  throw new NodeError(`${to} does not answer ${name}`);
}

/** What the contracts say of each wallet today. */
export async function readStandings(node: ChainNode, { stolenWallets, profiles }: Contracts, all: Hex[]) {
  const standings = new Map<Hex, Standing>();
  for (let start = 0; start < all.length; start += WALLETS_PER_CALL) {
    const wallets = all.slice(start, start + WALLETS_PER_CALL);
    const reports = stolenWallets ? await ask(node, stolenWallets, "reportedAtEach", wallets) : [];
    const records = profiles ? await ask(node, profiles, "standingOf", wallets) : [];
    for (const [place, wallet] of wallets.entries()) {
      const reportedAt = reports[place];
      const { profileId = 0n, attestations = [], disputeCount = 0n, disputes = [] } = records[place] ?? {};
      standings.set(wallet, {
        reportedStolenAt: reportedAt ? timeOf(reportedAt) : null,
        profileId: numberOf(profileId) || null,
        attestations: attestations.map(({ service, account, at }) => ({
          service: textOf(service),
          account: textOf(account),
          at: timeOf(at),
        })),
        disputeCount: numberOf(disputeCount),
        disputes: disputes.map(({ authorProfileId, amount, comment, at }) => ({
          authorProfileId: numberOf(authorProfileId),
          amount: numberOf(amount),
          comment: textOf(comment),
          at: timeOf(at),
        })),
      });
    }
  }
  return standings;
}
