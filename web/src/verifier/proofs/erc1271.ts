import { concat, encodeAbiParameters, type Hex, numberToHex, parseAbiParameters } from "viem";
import { bytes, count, type Form, hash, shape } from "../form";
import { type ChainNode, NodeError, unlessNodeFails } from "../node";
import { fail, pass, unknown } from "../report";
import type { Proof } from "./proof";
import { claimOf, digestOf, signedMessage } from "./typed-data";
import { WALLET_CHECK_CODE } from "./wallet-check-code";

const GAS = numberToHex(16_000_000);
const PARAMETERS = parseAbiParameters("address wallet, bytes32 digest, bytes signature");

const block = shape({ number: count, hash });

export const erc1271: Form<Proof> = (value, place) => {
  const proof = shape({ signature: bytes, signedMessage, block })(value, place);
  return {
    kind: "ERC1271",
    claim: claimOf(proof.signedMessage),
    async check({ domain, wallet, node }) {
      if (!wallet) return fail("the signer has no wallet");
      if (!node) return unknown(`${wallet} is a contract, and no node was given to ask it`);
      const digest = digestOf(domain, proof.signedMessage);
      const question = encodeAbiParameters(PARAMETERS, [wallet, digest, proof.signature]);
      return unlessNodeFails(async () => {
        const then = await acceptedAt(node, question, proof.block);
        if (then !== undefined) {
          const when = `at block ${proof.block.number}`;
          return then ? pass(`${wallet} accepted it ${when}`) : fail(`${wallet} refused it ${when}`);
        }
        return (await accepts(node, question))
          ? pass(`${wallet} accepts it now`)
          : unknown(`${wallet} refuses it now, and the node lacks block ${proof.block.number}`);
      });
    },
  };
};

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
