// The checks that need a node.

import { type Address, createClient, http, keccak256, parseAbi } from "viem";
import { getBlock, getCode, readContract } from "viem/actions";
import { digest } from "../formats.ts";
import type { KeyItem } from "../items.ts";
import { setting } from "../settings.ts";
import { type Outcome, passIf } from "./events.ts";
import type { History } from "./history.ts";

const CODE_HASH = "0x02b5afea9b2c6e409a622f610bc5bc30f0add87d50314a9588907186734723cb";
const abi = parseAbi([
  "function anchoredAt(bytes16 documentId, bytes32 documentHash, bytes32 evidenceRoot) view returns (uint64)",
  "function keyRecordedAt(bytes32 fingerprint) view returns (uint64)",
]);

export const node = createClient({ transport: http(setting("RUBRICA_RPC_URLS").split(",")[0]) });
const ownRegistry = setting("RUBRICA_REGISTRY") as Address;

const isRegistry = async (address: Address) => keccak256((await getCode(node, { address })) ?? "0x") === CODE_HASH;

export async function checkIssuer(used: KeyItem[]): Promise<Outcome> {
  if (used.length === 0) return "UNKNOWN";
  const recordedAt = ({ crv, kty, x }: KeyItem) => {
    const args = [`0x${digest({ crv, kty, x })}`] as const;
    return readContract(node, { address: ownRegistry, abi, functionName: "keyRecordedAt", args });
  };
  return Promise.all([isRegistry(ownRegistry), ...used.map(recordedAt)]).then(
    (answers) => passIf(answers.every(Boolean)),
    () => "UNKNOWN",
  );
}

export interface Anchoring {
  registry: Outcome;
  anchor: Outcome;
  anchoredAt?: string;
}

export async function checkAnchor(history: History | undefined): Promise<Anchoring> {
  const unknown: Anchoring = { registry: "UNKNOWN", anchor: "UNKNOWN" };
  return history ? readAnchor(history).catch(() => unknown) : unknown;
}

async function readAnchor({ domain, documentId, documentHash, root, inclusion }: History): Promise<Anchoring> {
  const address = domain.verifyingContract;
  const [genuine, { number: blockNumber }] = await Promise.all([isRegistry(address), getBlock(node)]);
  if (!genuine) return { registry: "FAIL", anchor: "UNKNOWN" };
  if (!root) return { registry: "PASS", anchor: "SKIPPED" };
  const args = [`0x${documentId.replaceAll("-", "")}`, documentHash, `0x${root.hash}`] as const;
  const seconds = await readContract(node, { address, abi, functionName: "anchoredAt", args, blockNumber });
  if (seconds) return { registry: "PASS", anchor: "PASS", anchoredAt: new Date(Number(seconds) * 1000).toISOString() };
  if (!inclusion) return { registry: "PASS", anchor: "SKIPPED" };
  return { registry: "PASS", anchor: blockNumber < inclusion.blockNumber ? "UNKNOWN" : "FAIL" };
}
