import { secp256k1 } from "@noble/curves/secp256k1.js";
import { concat, encodeAbiParameters, type Hex, hexToBytes, numberToHex, parseAbiParameters, toHex } from "viem";
import { publicKeyToAddress } from "viem/utils";
import { count, hash, shape } from "../form";
import { type ChainNode, NodeError, unlessNodeFails } from "../node";
import { type Finding, fail, pass, unknown } from "../report";
import type { ProofContext } from "./proof";
import { WALLET_CHECK_CODE } from "./wallet-check-code";

const GAS = numberToHex(16_000_000);
const PARAMETERS = parseAbiParameters("address wallet, bytes32 digest, bytes signature");

export const block = shape({ number: count, hash });

interface WalletSignature {
  signature: Hex;
  /** Where the wallet's code accepted it, if it was not its key that made it. */
  block?: ReturnType<typeof block> | null;
}

export async function checkWallet(
  digest: Hex,
  { signature, block }: WalletSignature,
  { wallet, node }: ProofContext,
): Promise<Finding> {
  if (!wallet) return fail("the signer has no wallet");
  if (!block)
    return recover(digest, signature) === wallet ? pass(`${wallet} signed`) : fail(`the signature is not by ${wallet}`);
  if (!node) return unknown(`${wallet} is a contract, and no node was given to ask it`);
  const question = encodeAbiParameters(PARAMETERS, [wallet, digest, signature]);
  return unlessNodeFails(async () => {
    const then = await acceptedAt(node, question, block);
    if (then !== undefined) {
      const when = `at block ${block.number}`;
      return then ? pass(`${wallet} accepted it ${when}`) : fail(`${wallet} refused it ${when}`);
    }
    return (await accepts(node, question))
      ? pass(`${wallet} accepts it now`)
      : unknown(`${wallet} refuses it now, and the node lacks block ${block.number}`);
  });
}

/** Takes only the one form in which signatures are stored: 65 bytes, low s, and v of 27 or 28. */
function recover(digest: Hex, signature: Hex): Hex | undefined {
  const raw = hexToBytes(signature);
  const v = raw[64];
  if (raw.length !== 65 || (v !== 27 && v !== 28)) return undefined;
  try {
    const parsed = secp256k1.Signature.fromBytes(raw.subarray(0, 64), "compact");
    if (parsed.hasHighS()) return undefined;
    const point = parsed.addRecoveryBit(v - 27).recoverPublicKey(hexToBytes(digest));
    return publicKeyToAddress(toHex(point.toBytes(false)));
  } catch {
    // r or s is out of range, or r is no point's coordinate.
    return undefined;
  }
}

/** Undefined if the node has another block at that height, or not its state. */
async function acceptedAt(node: ChainNode, question: Hex, at: ReturnType<typeof block>) {
  try {
    if ((await node.blockHash(at.number)) !== at.hash) return undefined;
    return await accepts(node, question, at.number);
  } catch (error) {
    if (error instanceof NodeError) return undefined;
    throw error;
  }
}

async function accepts(node: ChainNode, question: Hex, at?: number): Promise<boolean> {
  const answer = await node.call({ data: concat([WALLET_CHECK_CODE, question]), gas: GAS }, at);
  if (answer !== "0x00" && answer !== "0x01") throw new NodeError("the node said neither yes nor no");
  return answer === "0x01";
}
