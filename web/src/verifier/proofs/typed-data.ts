import { type Hex, hashTypedData } from "viem";
import { count, hash, oneOf, shape, uuid } from "../form";
import type { Domain } from "../report";
import type { Claim } from "./proof";

export const role = oneOf("SHAREHOLDER", "DIRECTOR", "EMPLOYEE", "WITNESS", "SIGNER");

export const signedMessage = shape({
  documentHash: hash,
  documentId: uuid,
  timestamp: count,
  signerRole: role,
});
export type SignedMessage = ReturnType<typeof signedMessage>;

export function claimOf({ documentId, documentHash, signerRole }: SignedMessage): Claim {
  return { method: "WALLET", documentId, documentHash, role: signerRole };
}

// The domain's type is spelled out, since viem would infer a shorter one from an empty member.
const types = {
  EIP712Domain: [
    { name: "name", type: "string" },
    { name: "version", type: "string" },
    { name: "chainId", type: "uint256" },
    { name: "verifyingContract", type: "address" },
  ],
  DocumentSignature: [
    { name: "documentHash", type: "bytes32" },
    { name: "documentId", type: "string" },
    { name: "timestamp", type: "uint256" },
    { name: "signerRole", type: "string" },
  ],
} as const;

export function digestOf(domain: Domain, message: SignedMessage): Hex {
  return hashTypedData({
    types,
    primaryType: "DocumentSignature",
    domain: {
      ...domain,
      chainId: BigInt(domain.chainId),
      verifyingContract: domain.verifyingContract as Hex,
    },
    message: { ...message, timestamp: BigInt(message.timestamp) },
  });
}
